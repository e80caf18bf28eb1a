package dev.garnish.support.resilience;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.CallRefusedException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;
import org.springframework.web.server.ResponseStatusException;

class HttpFailuresTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

  @ResponseStatus(HttpStatus.GONE)
  static class Gone extends RuntimeException {}

  static Stream<Arguments> statuses() {
    return Stream.of(
        Arguments.of(new ResponseStatusException(HttpStatus.CONFLICT), 409),
        Arguments.of(new IOException(new HttpClientErrorException(HttpStatus.NOT_FOUND)), 404),
        Arguments.of(new Gone() {}, 410),
        Arguments.of(new CallRefusedException(429, "No.", Map.of()), 429),
        Arguments.of(new ResponseStatusException(HttpStatus.BAD_GATEWAY, "", new Gone()), 502),
        Arguments.of(new IOException(), null));
  }

  @ParameterizedTest
  @MethodSource("statuses")
  void theStatusIsThatOfTheOutermostExceptionWithOne(Throwable failure, Integer status) {
    assertThat(HttpFailures.statusOf(failure)).isEqualTo(Optional.ofNullable(status));
  }

  @ParameterizedTest
  @CsvSource({"400, false", "401, true", "403, true"})
  void theApplicationsOwn401And403AreDenials(int status, boolean denial) {
    assertThat(
            HttpFailures.isOwnDenial(new ResponseStatusException(HttpStatusCode.valueOf(status))))
        .isEqualTo(denial);
  }

  @ResponseStatus(HttpStatus.FORBIDDEN)
  static class NotYours extends RuntimeException {}

  @Test
  void soIsAnExceptionThatIsAnnotatedWithOne() {
    assertThat(HttpFailures.isOwnDenial(new NotYours())).isTrue();
    assertThat(HttpFailures.isOwnDenial(new Gone())).isFalse();
    assertThat(HttpFailures.isOwnDenial(new IOException())).isFalse();
  }

  @Test
  void anAnnotatedCauseCountsOnlyIfNoOuterExceptionHasAStatus() {
    assertThat(HttpFailures.isOwnDenial(new IOException(new NotYours()))).isTrue();
    assertThat(
            HttpFailures.isOwnDenial(
                new ResponseStatusException(HttpStatus.BAD_GATEWAY, "", new NotYours())))
        .isFalse();
  }

  @Test
  void anErrorResponseCountsHoweverItIsWrapped() {
    Throwable denial = new ResponseStatusException(HttpStatus.FORBIDDEN);
    assertThat(
            HttpFailures.isOwnDenial(
                new ResponseStatusException(HttpStatus.BAD_GATEWAY, "", denial)))
        .isTrue();
  }

  @Test
  void aRemoteServersAreNot() {
    assertThat(HttpFailures.isOwnDenial(new HttpClientErrorException(HttpStatus.FORBIDDEN)))
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "' 40 ', PT40S",
    "99999999999999999999, PT2147483647S",
    "'Tue, 1 Jan 2030 00:01:00 GMT', PT1M",
    "'Mon, 1 Jan 2029 00:00:00 GMT', PT0S",
    "-1,",
    "soon,"
  })
  void retryAfterIsSecondsOrADate(String header, Duration wait) {
    HttpHeaders headers = new HttpHeaders();
    headers.set("retry-after", header);
    Throwable remote =
        HttpServerErrorException.create(
            HttpStatus.SERVICE_UNAVAILABLE, "", headers, new byte[0], null);

    assertThat(HttpFailures.retryAfter(new IOException(remote), NOW))
        .isEqualTo(Optional.ofNullable(wait));
  }

  @Test
  void aLimitsRefusalHasOneToo() {
    assertThat(
            HttpFailures.retryAfter(
                CallRefusedException.byLimit(429, "No.", Map.of("Retry-After", "3")), NOW))
        .contains(Duration.ofSeconds(3));
  }

  @Test
  void anAnswerWithoutHeadersHasNone() {
    assertThat(HttpFailures.retryAfter(new HttpClientErrorException(HttpStatus.NOT_FOUND), NOW))
        .isEmpty();
  }
}
