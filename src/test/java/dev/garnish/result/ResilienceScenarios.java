package dev.garnish.result;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.CallRefusedException;
import dev.garnish.Layer;
import dev.garnish.engine.Registry;
import dev.garnish.live.Overrides;
import dev.garnish.settings.StoredOverride;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.util.function.ThrowingSupplier;

/** Retry and the limits on each kind of result, attached to the same methods by settings. */
public abstract class ResilienceScenarios extends ResultScenarios {
  private static final Layer PASS =
      call ->
          call.recover(
              thrown -> {
                throw thrown;
              });

  @Override
  Stream<String> settings() {
    return Stream.of(
        "--garnish.rules[0].methods=" + beanClass().getName() + ".*",
        "--garnish.rules[0].decorators.retry.enabled=true");
  }

  private ManualTime time() {
    return context.getBean(ManualTime.class);
  }

  private void set(String decorator, boolean on, String options) {
    Instant now = Instant.now();
    context
        .getBean(Overrides.class)
        .set(
            new StoredOverride(
                decorator,
                "",
                beanClass().getName() + ".*",
                String.valueOf(on),
                options,
                "test",
                now,
                now.plusSeconds(3600)));
  }

  @BeforeEach
  void takeAllOff() {
    Overrides overrides = context.getBean(Overrides.class);
    overrides
        .inForce()
        .forEach(override -> overrides.remove(override.type().name(), any -> true, "test"));
    set("retry", false, "");
    time().pass(Duration.ofHours(1));
  }

  static void soon(Callable<Boolean> condition) {
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (!ThrowingSupplier.of(condition::call).get()) {
      assertThat(System.nanoTime()).as("the time to wait").isLessThan(end);
      LockSupport.parkNanos(100_000);
    }
  }

  private long sumOf(String state) {
    return context.getBean(Registry.class).methods().stream()
        .flatMap(method -> method.decorators().stream())
        .mapToLong(layer -> ((Number) layer.state().getOrDefault(state, 0)).longValue())
        .sum();
  }

  private static void isRefused(CompletableFuture<Object> outcome, int status) {
    assertThat(outcome)
        .failsWithin(PATIENCE)
        .withThrowableThat()
        .havingRootCause()
        .isInstanceOfSatisfying(
            CallRefusedException.class, refusal -> assertThat(refusal.status()).isEqualTo(status));
  }

  private void succeeds(Kind kind) throws InterruptedException {
    CompletableFuture<Object> outcome = start(kind, PASS);
    next(begun).complete("a");
    assertThat(outcome).succeedsWithin(PATIENCE).isEqualTo("a");
  }

  private void fails(Kind kind) throws InterruptedException {
    CompletableFuture<Object> outcome = start(kind, PASS);
    next(begun).completeExceptionally(failure);
    failsWithTheFailure(outcome);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aRetryPausesTwiceAsLongAndEndsWithTheLastFailure(Kind kind) throws Exception {
    set("retry", true, "");
    CompletableFuture<Object> outcome = start(kind, PASS);
    for (long millis : new long[] {100, 200}) {
      next(begun).completeExceptionally(new IllegalStateException("early"));
      soon(() -> !time().alarms().isEmpty());
      assertThat(time().alarms().get(0).toMillis()).isBetween(millis / 2, millis);
      time().pass(Duration.ofMillis(millis));
    }
    next(begun).completeExceptionally(failure);

    failsWithTheFailure(outcome);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aTimeoutEndsTheCallAndLeavesNoAlarmOtherwise(Kind kind) throws Exception {
    set("timeout", true, "value=2s");
    succeeds(kind);
    soon(() -> time().alarms().isEmpty());

    CompletableFuture<Object> outcome = start(kind, PASS);
    next(begun);
    soon(
        () -> {
          time().pass(ofSeconds(2));
          return outcome.isDone();
        });
    isRefused(outcome, 504);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aRateLimitRefillsAndKeepsWhatIsSpentOverARetune(Kind kind) throws Exception {
    set("rate-limit", true, "value=1/10s");
    succeeds(kind);
    isRefused(start(kind, PASS), 429);

    set("rate-limit", true, "value=2/10s");
    succeeds(kind);
    isRefused(start(kind, PASS), 429);
    for (String rate : List.of("1/10s", "2/10s")) {
      set("rate-limit", true, "value=" + rate);
      isRefused(start(kind, PASS), 429);
    }
    time().pass(ofSeconds(5));
    succeeds(kind);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aBulkheadCountsOverARetuneAndLeaksNoPermit(Kind kind) throws Exception {
    set("bulkhead", true, "value=1");
    succeeds(kind);
    soon(() -> sumOf("inFlight") == 0);
    fails(kind);
    soon(() -> sumOf("inFlight") == 0);
    CompletableFuture<Object> first = start(kind, PASS);
    next(begun);
    isRefused(start(kind, PASS), 503);

    set("bulkhead", true, "value=1,max-wait=1s");
    CompletableFuture<Object> late = start(kind, PASS);
    soon(() -> time().alarms().size() == 1);
    time().pass(ofSeconds(1));
    isRefused(late, 503);

    CompletableFuture<Object> patient = start(kind, PASS);
    soon(() -> sumOf("waiting") == 1);
    first.cancel(true);
    next(begun).complete("b");
    assertThat(patient).succeedsWithin(PATIENCE).isEqualTo("b");
    soon(() -> sumOf("inFlight") == 0);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aBreakerStaysOpenOverARetuneUntilATrialSucceeds(Kind kind) throws Exception {
    set("circuit-breaker", true, "window=2");
    succeeds(kind);
    fails(kind);
    isRefused(start(kind, PASS), 503);

    set("circuit-breaker", true, "window=3,open-for=10s");
    isRefused(start(kind, PASS), 503);
    time().pass(ofSeconds(10));
    fails(kind);
    isRefused(start(kind, PASS), 503);
    time().pass(ofSeconds(10));
    succeeds(kind);
    succeeds(kind);
  }
}
