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
        "keyword",
        "monkey",
        "findByKey"
      })
  void anOrdinaryKeysIsNot(String name) {
    assertThat(SecretNames.cover(name)).isFalse();
  }
}
