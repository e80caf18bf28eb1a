package dev.garnish.builtin;

import dev.garnish.DecoratedMethod;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Meters for one decorated method. A registry that fails costs a warning, never a call. */
public record MethodMeters(MeterRegistry registry, DecoratedMethod method) {

  private static final class Totals {
    private final Map<String, LongAdder> byReport = new ConcurrentHashMap<>();
  }

  public Tags tags() {
    return Tags.of("class", method.type().getName(), "method", method.name());
  }

  /** Registers a counter and returns what increments it. */
  public Runnable counter(String name, String description, String... tags) {
    try {
      Counter counter =
          Counter.builder(name).description(description).tags(tags().and(tags)).register(registry);
      return () -> {
        try {
          counter.increment();
        } catch (RuntimeException e) {
          cannotRecord(e);
        }
      };
    } catch (RuntimeException e) {
      cannotRecord(e);
      return () -> {};
    }
  }

  /** As {@link #counter}, and shows the total in the registry too, over retunes. */
  public Runnable reportedCounter(String report, String name, String description, String... tags) {
    LongAdder total =
        method
            .state(Totals.class, Totals::new)
            .byReport
            .computeIfAbsent(report, key -> new LongAdder());
    method.report(report, total::sum);
    Runnable meter = counter(name, description, tags);
    return () -> {
      total.increment();
      meter.run();
    };
  }

  public void cannotRecord(RuntimeException cause) {
    method.warn("cannot record its meter: the registry threw " + cause.getClass().getName() + ".");
  }
}
