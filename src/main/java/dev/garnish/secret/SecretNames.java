package dev.garnish.secret;

import java.util.List;
import java.util.regex.Pattern;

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
          """
          cache sort order partition shard range primary foreign unique composite natural
          business index lookup search group row column map entry item object entity
          record routing message topic event idempotency dedup correlation lock public
          property config setting feature translation i18n bundle project issue product s3
          by hot mon tur don hoc joc whis
          """
              .split("\\s+"));

  /** In {@code snake_case}, {@code camelCase} and {@code HTTPCache}. */
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\d]+|(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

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
    return secrecyOf(name) != Secrecy.NONE;
  }

  public static Secrecy secrecyOf(String name) {
    String uniform = uniform(name);
    for (String word : WORDS) {
      if (uniform.contains(word)) {
        return Secrecy.CERTAIN;
      }
    }
    boolean namedKey =
        (uniform.endsWith("key") || uniform.endsWith("keys")) && uniform.lastIndexOf("key") > 0;
    return namedKey && !isHarmless(name) ? Secrecy.POSSIBLE : Secrecy.NONE;
  }

  /** By whole words, or {@code unlockKey} would pass as a lock's key. */
  private static boolean isHarmless(String name) {
    String[] words = BETWEEN_WORDS.split(name, -1);
    String end = "";
    for (int i = words.length - 1; i >= Math.max(0, words.length - 3); i--) {
      end = uniform(words[i]) + end;
      int key = end.lastIndexOf("key");
      if (key > 0 && HARMLESS_KEYS.contains(end.substring(0, key))) {
        return true;
      }
    }
    return false;
  }
}
