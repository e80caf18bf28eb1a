package dev.garnish.secret;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretNamesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "resetKey",
        "credentials",
        "passphrase",
        "api-keys",
        "ACCESS_KEY",
        "signingkey",
        "identityKey",
        "unlockKey",
        "UNLOCK_KEY",
        "unlockkey",
        "escrowKeys",
        "sentry-key",
        "commonKey",
        "X-Auth-Token"
      })
  void aSecretsNameIsCovered(String name) {
    assertThat(SecretNames.cover(name)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cacheKey",
        "sort-keys",
        "idempotencyKey",
        "key",
        "keys",
        "keyword",
        "cachekey",
        "PRIMARY_KEY",
        "userCacheKey",
        "HTTPCacheKey",
        "s3Key",
        "I18NKey",
        "monkey",
        "findByKey"
      })
  void anOrdinaryKeysIsNot(String name) {
    assertThat(SecretNames.cover(name)).isFalse();
  }
}
