package dev.garnish.builtin;

import static dev.garnish.testing.Race.passes;
import static dev.garnish.testing.Race.race;
import static dev.garnish.testing.Refused.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.engine.LayerView;
import dev.garnish.test.GarnishKit;
import dev.garnish.testing.App;
import dev.garnish.testing.Race;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * A timeout with a retry, a breaker, a fallback, a cache or a bulkhead. Time passes inside the
 * methods.
 */
class TimeoutStackingTest {
  private final GarnishKit kit = GarnishKit.builder().build();
  private final Slow work = kit.garnish().decorate(new Slow());

  static class Slow {
    final AtomicInteger runs = new AtomicInteger();

    public int runs() {
      return runs.get();
    }

    @Timeout(value = "1s", interrupt = false)
    @Retry
    public String patient(Supplier<String> body) {
      runs.incrementAndGet();
      return body.get();
    }

    @Timeout("1s")
    @Retry
    public String retried(Supplier<String> body) {
      runs.incrementAndGet();
      return body.get();
    }

    @Timeout("1s")
    @CircuitBreaker(window = 1)
    public String guarded(Supplier<String> body) {
      return body.get();
    }

    @Fallback("late")
    @Timeout("1s")
    public String withFallback(Supplier<String> body) {
      return body.get();
    }

    String late(Supplier<String> body, TimeoutException timeout) {
      return "late";
    }

    @Timeout("1s")
    @Memoize
    public CompletableFuture<String> cached(Supplier<CompletableFuture<String>> body) {
      return body.get();
    }
  }

  static class Limited {
    @Timeout("1ms")
    @Bulkhead(Race.THREADS)
    public void racing(long nanos) {
      LockSupport.parkNanos(nanos);
    }
  }

  @AfterEach
  void stop() {
    kit.close();
  }

  /** As a read on a classic socket does, which no interrupt ends. */
  private String sitFor(int seconds) {
    kit.advance(Duration.ofSeconds(seconds));
    return "done";
  }

  @Test
  void noAttemptBeginsAfterTheDeadlineThoughTheInterruptWasSwallowed() {
    assertRefused(
        504,
        () ->
            work.retried(
                () -> {
                  sitFor(1);
                  Thread.interrupted();
                  throw new UncheckedIOException(new InterruptedIOException());
                }));
    assertThat(work.runs()).isOne();
  }

  @Test
  void withoutAnInterruptRetriesStillEnd() {
    assertRefused(
        504,
        () ->
            work.patient(
                () -> {
                  sitFor(1);
                  throw new IllegalStateException();
                }));
    assertThat(work.runs()).isOne();
  }

  @Test
  void withoutAnInterruptTheThreadIsLeftAlone() {
    AtomicBoolean interrupted = new AtomicBoolean(true);
    assertRefused(
        504,
        () ->
            work.patient(
                () -> {
                  sitFor(1);
                  interrupted.set(Thread.interrupted());
                  return "";
                }));

    assertThat(interrupted).isFalse();
    assertThat(work.runs()).isOne();
  }

  @Test
  void aBreakerBeneathATimeoutCountsACallThatEndsWellButLate() {
    assertRefused(504, () -> work.guarded(() -> sitFor(1)));
    assertRefused(503, () -> work.guarded(() -> "quick"));
  }

  @Test
  void aFallbackThatTakesTheJdksTimeoutExceptionRuns() {
    assertThat(work.withFallback(() -> sitFor(1))).isEqualTo("late");
  }

  @Test
  void aCachedFutureThatTimedOutIsComputedAgainAndOtherCallersKeepWaiting() {
    List<CompletableFuture<String>> made = new ArrayList<>();
    Supplier<CompletableFuture<String>> body =
        () -> {
          made.add(new CompletableFuture<>() {});
          return made.get(made.size() - 1);
        };
    CompletableFuture<String> first = work.cached(body);
    kit.advance(Duration.ofMillis(500));
    CompletableFuture<String> second = work.cached(body);
    kit.advance(Duration.ofMillis(500));
    await().until(first::isCompletedExceptionally);

    CompletableFuture<String> third = work.cached(body);
    made.get(0).complete("old");
    made.get(1).complete("new");
    assertThat(List.of(second.join(), third.join())).containsExactly("old", "new");
  }

  private static Object state(App app, String method, String name) {
    List<LayerView> layers = app.layers(method);
    return layers.get(layers.size() - 1).state().get(name);
  }

  @Test
  void aTimeoutThatRacesTheEndLeavesNoInterruptAndNoPermit() throws Exception {
    try (App app = App.plain(Limited.class).start()) {
      Limited limited = app.bean(Limited.class);
      AtomicInteger count = new AtomicInteger();
      race(
          50,
          () -> {
            passes(() -> limited.racing(count.incrementAndGet() % 20 * 100_000L));
            LockSupport.parkNanos(500_000);
            assertThat(Thread.interrupted()).isFalse();
          });

      assertThat(
              passes(() -> limited.racing(TimeUnit.MINUTES.toNanos(1)))
                  && passes(() -> limited.racing(TimeUnit.MINUTES.toNanos(1))))
          .isFalse();
      assertThat(state(app, "#racing", "inFlight")).isEqualTo(0);
    }
  }
}
