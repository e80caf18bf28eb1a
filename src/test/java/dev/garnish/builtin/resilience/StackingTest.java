package dev.garnish.builtin.resilience;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.result.ManualTime;
import dev.garnish.testing.Accounts;
import dev.garnish.testing.App;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/**
 * What retry, fallback and breaker do to each other and to protections, and what start-up says of
 * mistakes.
 */
class StackingTest {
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
  }

  private final AtomicInteger calls = new AtomicInteger();

  private Supplier<String> throwing(RuntimeException failure) {
    return () -> {
      calls.incrementAndGet();
      throw failure;
    };
  }

  @Test
  void theyStackAsWrittenAndReport() {
    try (App app = App.plain(Prices.class).start()) {
      Prices prices = app.bean(Prices.class);

      assertThat(prices.price("tea", throwing(new IllegalStateException()))).isEqualTo("stale tea");
      assertThat(prices.price("tea", throwing(new IllegalStateException())))
          .matches("paused \\{Retry-After=\\d+}");
      assertThat(calls).hasValue(3);
      assertThat(app.layers("#price").get(2).state()).containsEntry("state", "open");
      assertThat(app.meters().get("garnish.retry.attempts").counter().count()).isEqualTo(4);
      assertThat(app.meters().get("garnish.breaker.state").gauge().value()).isEqualTo(2);
      app.turn("circuit-breaker", "", false);
      assertThat(app.meters().get("garnish.breaker.state").gauge().value()).isZero();

      assertThat(prices.price("tea", throwing(new ArithmeticException()))).isEqualTo("stale tea");
      assertThat(calls).hasValue(4);
      assertThat(prices.count()).isEqualTo(-1);
      assertThat(prices.later(new IOException("that")).block()).isEqualTo("after that");
      assertThatThrownBy(prices.later(new ArithmeticException())::block)
          .isInstanceOf(ArithmeticException.class);
    }
  }

  @Test
  void aRefusalIsNeverRetriedReplacedOrCounted() {
    try (App app = App.plain(Prices.class).start()) {
      Prices prices = app.bean(Prices.class);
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
              () ->
                  prices.price("tea", throwing(new ResponseStatusException(HttpStatus.FORBIDDEN))))
          .isInstanceOf(ResponseStatusException.class);
      assertThat(calls).hasValue(4);
      assertThat(prices.price("tea", () -> "fresh")).isEqualTo("fresh");
    }
  }

  static class Later {
    @Retry(delay = "1ms")
    @RateLimit(value = "1/1h", per = RateLimit.Per.CALLER)
    public Mono<String> limited() {
      return Mono.just("in");
    }

    @CircuitBreaker(window = 1)
    public CompletableFuture<String> slow(CompletableFuture<String> work) {
      return work;
    }
  }

  @Test
  void aRetryOnAnotherThreadSpendsTheSameCallersAllowance() {
    try (App app = App.plain(Later.class).start()) {
      Later later = app.bean(Later.class);
      assertThat(Accounts.as("user", () -> later.limited().block())).isEqualTo("in");
      assertThatThrownBy(() -> Accounts.as("user", () -> later.limited().block()))
          .isInstanceOf(CallRefusedException.class);
      assertThat(app.warnings()).isEmpty();

      assertThat(later.limited().block()).isEqualTo("in");
      assertThat(app.warnings()).singleElement().asString().contains("cannot tell who is calling");
    }
  }

  @Test
  void aTrialThatOutlastsTheOpenTimeStillClosesTheBreaker() {
    try (App app = App.plain(Later.class, ManualTime.class).start()) {
      Later later = app.bean(Later.class);
      assertThat(later.slow(CompletableFuture.failedFuture(new IOException())))
          .isCompletedExceptionally();
      CompletableFuture<String> first = new CompletableFuture<>();
      for (CompletableFuture<String> trial : List.of(first, new CompletableFuture<String>())) {
        app.bean(ManualTime.class).pass(Duration.ofSeconds(30));
        assertThat(later.slow(trial)).isNotDone();
      }
      first.complete("well");

      assertThat(app.layers("#slow").get(0).state()).containsEntry("state", "closed");
    }
  }

  static class Mistakes {
    public String find(long id) {
      return "";
    }

    String other(int id) {
      return "";
    }

    int number(long id) {
      return 0;
    }

    @LoginCheck
    String guarded(long id) {
      return "";
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fallback | value=other | has no other method other(long). Add it
          fallback | value=number | returns int. Make it return java.lang.String
          fallback | value=guarded | has a protection
          retry | attempts=0 | attempts must be from 1 to 100
          retry | on=java.lang.String | is not an exception
          timeout | value=2 | is not a duration with a unit
          rate-limit | value=10 | such as 10/1s
          rate-limit | value=1/1s,shared=true | needs garnish.store=redis
          rate-limit | value=1/1s,per=address | only a servlet application
          bulkhead | value=-1 | 0 or more
          circuit-breaker | failure-rate=101 | from 1 to 100
          """)
  void aMistakeStopsStartUpWithItsRemedy(String decorator, String options, String message) {
    App.Builder app = App.plain(Mistakes.class).with("garnish.rules[0].methods=*Mistakes#find");
    for (String option : ("enabled=true," + options).split(",")) {
      app.with("garnish.rules[0].decorators." + decorator + "." + option);
    }

    assertThat(app.failure()).contains(message);
  }

  static class Own {
    @Decoration
    @Retention(RUNTIME)
    @interface Retry {}

    @Bean
    static Decorator<Retry> retry() {
      return (options, method) -> call -> "own";
    }

    @Retry
    public String ask() {
      return "";
    }
  }

  @Test
  void anApplicationsOwnDecoratorKeepsItsName() {
    try (App app = App.plain(Own.class).start()) {
      assertThat(app.bean(Own.class).ask()).isEqualTo("own");
      assertThat(app.warnings()).isEmpty();
    }
    assertThat(App.plain(Own.class, Prices.class).failure()).contains("Own$Retry has its name");
  }

  @Test
  void aRefusalsHeaderCannotBreakTheResponse() {
    assertThatThrownBy(() -> new CallRefusedException(429, "", Map.of("A", "1\r\nB: 2")))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
