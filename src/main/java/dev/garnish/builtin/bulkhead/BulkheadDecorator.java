package dev.garnish.builtin.bulkhead;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.MethodMeters;
import dev.garnish.builtin.resilience.Ending;
import dev.garnish.builtin.resilience.Rejections;
import dev.garnish.builtin.resilience.StateGauge;
import dev.garnish.time.Timekeeper;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.ref.Cleaner;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs {@link Bulkhead}. */
public final class BulkheadDecorator implements Decorator<Bulkhead> {
  private final StateGauge<Permits> gauge =
      new StateGauge<>(
          "garnish.bulkhead.calls",
          "Calls in flight",
          all -> all.mapToInt(Permits::inFlight).sum());
  private final Timekeeper time;
  private final MeterRegistry registry;

  public BulkheadDecorator(Timekeeper time, MeterRegistry registry) {
    this.time = time;
    this.registry = registry;
  }

  @Override
  public void check(Bulkhead options) {
    if (options.value() < 0) {
      throw new IllegalArgumentException("value must be 0 or more, not " + options.value() + ".");
    }
    Durations.parse("max-wait", options.maxWait());
  }

  @Override
  public Layer decorate(Bulkhead options, DecoratedMethod method) {
    int limit = options.value();
    Duration maxWait = Durations.parse("max-wait", options.maxWait(), method).orElse(Duration.ZERO);
    MethodMeters meters = new MethodMeters(registry, method);
    Rejections rejections = new Rejections(meters, "bulkhead", 503, "Too many calls are running.");
    Permits permits = method.state(Permits.class, () -> new Permits(time));
    gauge.include(meters, permits);
    method.report("inFlight", permits::inFlight);
    method.report("waiting", permits::waiting);
    method.whenOn(() -> permits.limitTo(limit));
    Supplier<CompletableFuture<Permits.Permit>> turn = () -> permits.acquire(maxWait, rejections);
    return call -> call.when(turn, permit -> run(call, permit));
  }

  private static @Nullable Object run(Call call, Permits.Permit permit) throws Throwable {
    Ending ending = new Ending(failure -> permit.close());
    Object result = call.observe(ending);
    if (permit.isHeld()) {
      Dropped.RESULTS.register(ending, permit::close);
    }
    return result;
  }

  /**
   * A later result that nobody subscribes to or completes never ends. Its permit comes back when it
   * is collected.
   */
  private static final class Dropped {
    static final Cleaner RESULTS = Cleaner.create();
  }
}
