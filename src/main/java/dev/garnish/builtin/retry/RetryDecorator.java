package dev.garnish.builtin.retry;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.MethodMeters;
import dev.garnish.builtin.resilience.Failures;
import dev.garnish.time.Timekeeper;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Runs {@link Retry}. */
public final class RetryDecorator implements Decorator<Retry> {
  private static final int MAX_ATTEMPTS = 100;
  private static final Duration USUAL_MAX_DELAY = Duration.ofSeconds(30);

  private final Timekeeper time;
  private final MeterRegistry registry;

  public RetryDecorator(Timekeeper time, MeterRegistry registry) {
    this.time = time;
    this.registry = registry;
  }

  @Override
  public void check(Retry options) {
    if (options.attempts() < 1 || options.attempts() > MAX_ATTEMPTS) {
      throw new IllegalArgumentException(
          "attempts must be from 1 to %d, not %d.".formatted(MAX_ATTEMPTS, options.attempts()));
    }
    if (options.on().length == 0) {
      throw new IllegalArgumentException(
          "on is empty, so nothing would be retried. Name an exception.");
    }
    Durations.parse("delay", options.delay());
    Durations.parse("max-delay", options.maxDelay());
    Failures.types("on", options.on());
    Failures.types("except", options.except());
  }

  @Override
  public Layer decorate(Retry options, DecoratedMethod method) {
    int attempts = options.attempts();
    long first = Durations.required("delay", options.delay(), method).toNanos();
    long longest =
        Durations.parse("max-delay", options.maxDelay(), method)
            .map(Duration::toNanos)
            .orElse(Math.max(first, USUAL_MAX_DELAY.toNanos()));
    List<Class<?>> on = Failures.types("on", options.on());
    List<Class<?>> except = Failures.types("except", options.except());

    Runnable retried =
        new MethodMeters(registry, method)
            .reportedCounter("retries", "garnish.retry.attempts", "Attempts after the first");
    Call.Backoff backoff =
        (made, failure) -> {
          if (made >= attempts
              || !Failures.isFault(failure)
              || !Failures.isAny(on, failure)
              || Failures.isAny(except, failure)) {
            return null;
          }
          retried.run();
          double full = Math.min((double) longest, Math.scalb((double) first, made - 1));
          return time.after(
              Duration.ofNanos((long) (full * ThreadLocalRandom.current().nextDouble(0.5, 1))));
        };
    return call -> call.retry(backoff);
  }
}
