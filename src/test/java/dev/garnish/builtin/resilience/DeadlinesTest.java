package dev.garnish.builtin.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.test.GarnishKit;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Timeouts among themselves, and with retries, breakers, fallbacks and caches. Time passes inside
 * the methods.
 */
class DeadlinesTest {
  private final GarnishKit kit = GarnishKit.builder().build();
  private final Slow work = kit.garnish().decorate(new Slow());

  static class Slow {
    final AtomicInteger runs = new AtomicInteger();

    public int runs() {
      return runs.get();
    }

    @Timeout("3s")
    public String outer(Supplier<String> body) {
      return body.get();
    }

    @Timeout("2s")
    public String middle(Supplier<String> body) {
      return body.get();
    }

    @Timeout("1s")
    public String inner(Supplier<String> body) {
      return body.get();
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

    @Memoize(ttl = "1s")
    public String fresh(Supplier<String> body) {
      runs.incrementAndGet();
      return body.get();
    }

    @Memoize(ttl = "1s")
    public CompletableFuture<String> freshLater(Supplier<CompletableFuture<String>> body) {
      runs.incrementAndGet();
      return body.get();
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

  private static void assertRefused(int status, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            CallRefusedException.class, refusal -> assertThat(refusal.status()).isEqualTo(status));
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void noInterruptOutlivesNestedTimeouts() {
    assertRefused(504, () -> work.outer(() -> work.inner(() -> sitFor(4))));
  }

  @Test
  void anOuterInterruptIsNotLostThroughALevelThatHasNotFired() {
    AtomicBoolean interrupted = new AtomicBoolean();
    assertRefused(
        504,
        () ->
            work.middle(
                () -> {
                  catchThrowable(() -> work.outer(() -> work.inner(() -> sitFor(2))));
                  interrupted.set(Thread.currentThread().isInterrupted());
                  return "";
                }));
    assertThat(interrupted).isTrue();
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
  void withoutAnInterruptTheThreadIsLeftAloneAndRetriesStillEnd() {
    assertRefused(
        504,
        () ->
            work.patient(
                () -> {
                  sitFor(1);
                  throw new IllegalStateException();
                }));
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
    assertThat(work.runs()).isEqualTo(2);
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

  @Test
  void aTtlStartsWhenTheValueComes() {
    Supplier<String> slow = () -> sitFor(2);
    CompletableFuture<String> later = new CompletableFuture<>();
    Supplier<CompletableFuture<String>> pending = () -> later;
    work.freshLater(pending);
    work.fresh(slow);
    later.complete("a");
    work.fresh(slow);
    work.freshLater(pending);
    assertThat(work.runs()).isEqualTo(2);

    sitFor(1);
    work.freshLater(pending);
    assertThat(work.runs()).isEqualTo(3);
  }
}
