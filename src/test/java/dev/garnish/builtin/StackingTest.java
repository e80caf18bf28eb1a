package dev.garnish.builtin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.testing.Accounts;
import dev.garnish.testing.App;
import java.io.IOException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** What retry, fallback and breaker do to each other, to limits and to protections. */
class StackingTest {
  private final AtomicInteger calls = new AtomicInteger();
  private final App app = App.plain(Prices.class).start();
  private final Prices prices = app.bean(Prices.class);

  static class Prices {
    @Fallback("stale")
    @Retry(delay = "1ms", except = ArithmeticException.class)
    @CircuitBreaker(window = 3)
    @Guard("#item != 'forbidden'")
    public String price(String item, Supplier<String> work) {
      return work.get();
    }

    private String stale(String item, Supplier<String> work) {
      return "stale " + item;
    }

    private String stale(String item, Supplier<String> work, CallRefusedException refusal) {
      return "paused " + refusal.headers();
    }

    @Fallback(value = "soon", on = IOException.class)
    public Mono<String> later(Exception failure) {
      return Mono.error(failure);
    }

    Mono<String> soon(Exception given, Exception failure) {
      return Mono.just("after " + failure.getMessage());
    }

    @Fallback("none")
    public int count() {
      throw new IllegalStateException();
    }

    int none() {
      return -1;
    }

    @Retry(delay = "1ms")
    @RateLimit(value = "1/1h", per = RateLimit.Per.CALLER)
    public Mono<String> limited() {
      return Mono.just("in");
    }
  }

  @AfterEach
  void stop() {
    app.close();
  }

  private Supplier<String> throwing(RuntimeException failure) {
    return () -> {
      calls.incrementAndGet();
      throw failure;
    };
  }

  private void openTheBreaker() {
    assertThat(prices.price("tea", throwing(new IllegalStateException()))).isEqualTo("stale tea");
    assertThat(prices.price("tea", throwing(new IllegalStateException())))
        .matches("paused \\{Retry-After=\\d+}");
  }

  @Test
  void theyStackAsWrittenAndReport() {
    openTheBreaker();

    assertThat(calls).hasValue(3);
    assertThat(app.layers("#price").get(2).state()).containsEntry("state", "open");
    assertThat(app.meters().get("garnish.retry.attempts").counter().count()).isEqualTo(4);
    assertThat(app.meters().get("garnish.breaker.state").gauge().value()).isEqualTo(2);
  }

  @Test
  void anOpenBreakerThatIsSwitchedOffLeavesTheOthersAtWork() {
    openTheBreaker();
    app.turn("circuit-breaker", "", false);

    assertThat(app.meters().get("garnish.breaker.state").gauge().value()).isZero();
    assertThat(prices.price("tea", throwing(new ArithmeticException()))).isEqualTo("stale tea");
    assertThat(calls).hasValue(4);
  }

  @Test
  void aRefusalIsNeverRetriedReplacedOrCounted() {
    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(() -> prices.price("forbidden", () -> ""))
          .isInstanceOf(CallRefusedException.class);
      assertThatThrownBy(
              () ->
                  prices.price(
                      "tea", throwing(new CompletionException(new AccessDeniedException("no")))))
          .hasCauseInstanceOf(AccessDeniedException.class);
    }

    assertThatThrownBy(
            () -> prices.price("tea", throwing(new ResponseStatusException(HttpStatus.FORBIDDEN))))
        .isInstanceOf(ResponseStatusException.class);
    assertThatThrownBy(() -> prices.price("tea", throwing(new NotYours())))
        .isInstanceOf(NotYours.class);
    assertThat(calls).hasValue(5);
    assertThat(prices.price("tea", () -> "fresh")).isEqualTo("fresh");
  }

  @ResponseStatus(HttpStatus.FORBIDDEN)
  static class NotYours extends RuntimeException {}

  @Test
  void aRetryOnAnotherThreadSpendsTheSameCallersAllowance() {
    assertThat(Accounts.as("user", () -> prices.limited().block())).isEqualTo("in");
    assertThatThrownBy(() -> Accounts.as("user", () -> prices.limited().block()))
        .isInstanceOf(CallRefusedException.class);
    assertThat(app.warnings()).isEmpty();

    assertThat(prices.limited().block()).isEqualTo("in");
    assertThat(app.warnings()).singleElement().asString().contains("cannot tell who is calling");
  }

  @Test
  void aFallbackMayReturnAPrimitiveOrTakeTheFailureOfAMono() {
    assertThat(prices.count()).isEqualTo(-1);
    assertThat(prices.later(new IOException("that")).block()).isEqualTo("after that");
    assertThatThrownBy(prices.later(new ArithmeticException())::block)
        .isInstanceOf(ArithmeticException.class);
  }
}
