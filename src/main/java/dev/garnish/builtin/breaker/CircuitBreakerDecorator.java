package dev.garnish.builtin.breaker;

import dev.garnish.CallRefusedException;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.MethodMeters;
import dev.garnish.builtin.resilience.Ending;
import dev.garnish.builtin.resilience.Failures;
import dev.garnish.builtin.resilience.Rejections;
import dev.garnish.builtin.resilience.StateGauge;
import dev.garnish.time.Timekeeper;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs {@link CircuitBreaker}. */
public final class CircuitBreakerDecorator implements Decorator<CircuitBreaker> {
  private static final int MAX_WINDOW = 10_000;

  private final StateGauge<Circuit> gauge =
      new StateGauge<>(
          "garnish.breaker.state",
          "0 closed, 1 half-open, 2 open",
          all -> all.mapToInt(circuit -> circuit.state().level()).max().orElse(0));
  private final Timekeeper time;
  private final MeterRegistry registry;

  public CircuitBreakerDecorator(Timekeeper time, MeterRegistry registry) {
    this.time = time;
    this.registry = registry;
  }

  @Override
  public void check(CircuitBreaker options) {
    if (options.failureRate() < 1 || options.failureRate() > 100) {
      throw new IllegalArgumentException(
          "failure-rate is a percentage from 1 to 100, not " + options.failureRate() + ".");
    }
    if (options.window() < 1 || options.window() > MAX_WINDOW) {
      throw new IllegalArgumentException(
          "window must be from 1 to %d calls, not %d.".formatted(MAX_WINDOW, options.window()));
    }
    Durations.parseWithUnit("open-for", options.openFor());
    Failures.types("except", options.except());
  }

  @Override
  public Layer decorate(CircuitBreaker options, DecoratedMethod method) {
    Circuit.Tuning tuning =
        new Circuit.Tuning(
            options.failureRate(),
            options.window(),
            Durations.parseWithUnit("open-for", options.openFor()).toNanos());
    List<Class<?>> except = Failures.types("except", options.except());
    MethodMeters meters = new MethodMeters(registry, method);
    Rejections rejections =
        new Rejections(
            meters, "circuit-breaker", 503, "This keeps failing, and is paused for now.");
    Circuit circuit = method.state(Circuit.class, () -> new Circuit(time));
    gauge.include(meters, circuit);
    method.whenOn(() -> circuit.tune(tuning));
    method.report("state", () -> circuit.state().label());
    Supplier<CompletableFuture<Circuit.Ticket>> entry = () -> circuit.admit(rejections);
    return call ->
        call.when(
            entry,
            ticket -> {
              return call.observe(
                  new Ending(
                      failure -> {
                        if (failure == null || counts(failure, except)) {
                          ticket.record(failure);
                        } else {
                          ticket.close();
                        }
                      }));
            });
  }

  /** A timeout says that the method is unwell. Another limit's refusal says nothing about it. */
  private static boolean counts(Throwable failure, List<Class<?>> except) {
    return Failures.isFault(failure)
        && !Failures.isAny(except, failure)
        && !(failure instanceof CallRefusedException refusal && refusal.status() != 504);
  }
}
