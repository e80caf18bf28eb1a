package dev.garnish.builtin.timeout;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.MethodMeters;
import dev.garnish.builtin.resilience.Rejections;
import dev.garnish.time.Timekeeper;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Runs {@link Timeout}. */
public final class TimeoutDecorator implements Decorator<Timeout> {
  private final Timekeeper time;
  private final MeterRegistry registry;

  public TimeoutDecorator(Timekeeper time, MeterRegistry registry) {
    this.time = time;
    this.registry = registry;
  }

  @Override
  public void check(Timeout options) {
    Durations.parseWithUnit("value", options.value());
  }

  @Override
  public Layer decorate(Timeout options, DecoratedMethod method) {
    Duration limit = Durations.parseWithUnit("value", options.value());
    Rejections rejections =
        new Rejections(new MethodMeters(registry, method), "timeout", 504, "This took too long.");
    return call -> call.until(() -> deadline(limit, rejections));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Neither action can fail.
  private CompletableFuture<Throwable> deadline(Duration limit, Rejections rejections) {
    CompletableFuture<Throwable> signal = new CompletableFuture<>();
    CompletableFuture<?> due = time.after(limit);
    due.thenRun(() -> signal.complete(rejections.refuse()));
    signal.whenComplete((refusal, cancelled) -> due.cancel(false));
    return signal;
  }
}
