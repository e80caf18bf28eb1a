package dev.garnish.secret;

import java.util.List;

/** The one list of names that suggest a secret, in any case or spelling. */
public final class SecretNames {
  /** A name that contains one of these is a secret's. */
  public static final List<String> WORDS =
      List.of(
          "password",
          "passwd",
          "passphrase",
          "secret",
          "token",
          "apikey",
          "privatekey",
          "authorization",
          "cookie",
          "credential",
          "pwd",
          "storepass",
          "signingkey");

  /**
   * A name that ends in "key" is a secret's too, unless one of these says what kind of key it is.
   */
  private static final List<String> HARMLESS_KEYS =
      List.of(
          ("cache sort order partition shard range primary foreign unique composite natural"
               + " business index lookup search group row column map entry item object entity"
               + " record routing message topic event idempotency dedup correlation lock public"
               + " property config setting feature translation i18n bundle project issue product s3"
               + " by hot mon tur don hoc joc whis")
              .split(" "));

  private SecretNames() {}

  /** The name's letters and digits, in lower case. */
  public static String uniform(String name) {
    StringBuilder letters = new StringBuilder(name.length());
    for (int i = 0; i < name.length(); i++) {
      if (Character.isLetterOrDigit(name.charAt(i))) {
        letters.append(Character.toLowerCase(name.charAt(i)));
      }
    }
    return letters.toString();
  }

  public static boolean cover(String name) {
    String uniform = uniform(name);
    for (String word : WORDS) {
      if (uniform.contains(word)) {
        return true;
      }
    }
    int key =
        uniform.endsWith("keys")
            ? uniform.length() - 4
            : uniform.endsWith("key") ? uniform.length() - 3 : 0;
    return key > 0 && HARMLESS_KEYS.stream().noneMatch(uniform.substring(0, key)::endsWith);
  }
}
