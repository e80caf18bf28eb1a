package dev.garnish.builtin.retry;

import dev.garnish.Call;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.MethodMeters;
import dev.garnish.builtin.resilience.FailureFilter;
import dev.garnish.builtin.resilience.Failures;
import dev.garnish.builtin.resilience.HttpFailures;
import dev.garnish.time.Timekeeper;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Decides whether one method's failure is retried, and after how long. */
final class RetryPauses implements Call.Backoff {
  private static final Duration USUAL_MAX_DELAY = Duration.ofSeconds(30);

  private final Timekeeper time;
  private final int attempts;
  private final Duration first;
  private final Duration longest;
  private final boolean heedsRetryAfter;
  private final FailureFilter filter;
  private final Runnable retried;

  RetryPauses(Retry options, MethodMeters meters, Timekeeper time) {
    this.time = time;
    this.attempts = options.attempts();
    this.first = Durations.required("delay", options.delay(), meters.method());
    this.longest =
        Durations.parse("max-delay", options.maxDelay(), meters.method())
            .orElse(first.compareTo(USUAL_MAX_DELAY) > 0 ? first : USUAL_MAX_DELAY);
    this.heedsRetryAfter = options.retryAfter();
    this.filter = FailureFilter.of(options.on(), options.except(), options.causes());
    this.retried =
        meters.reportedCounter("retries", "garnish.retry.attempts", "Attempts after the first");
  }

  @Override
  public @Nullable CompletableFuture<?> after(int made, Throwable failure) {
    if (!allowAnother(made) || !Failures.isFault(failure) || !filter.picks(failure)) {
      return null;
    }
    Duration asked =
        heedsRetryAfter ? HttpFailures.retryAfter(failure, time.instant()).orElse(null) : null;
    if (asked == null) {
      return backOff(made);
    }
    return asked.compareTo(longest) > 0 ? null : pause(asked);
  }

  boolean allowAnother(int made) {
    return made < attempts;
  }

  CompletableFuture<?> backOff(int made) {
    double full =
        Math.min((double) longest.toNanos(), Math.scalb((double) first.toNanos(), made - 1));
    return pause(Duration.ofNanos((long) (full * ThreadLocalRandom.current().nextDouble(0.5, 1))));
  }

  private CompletableFuture<?> pause(Duration length) {
    retried.run();
    return time.after(length);
  }
}
