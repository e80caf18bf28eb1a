package dev.garnish.engine;

import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.OverrideStore;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.slf4j.LoggerFactory;

/** Meters for the switches and for the health of their sources. */
public final class EngineMeters {

  private EngineMeters() {}

  public static void register(
      MeterRegistry meters, Engine engine, Configured configured, OverrideStore store) {
    try {
      registerAll(meters, engine, configured, store);
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(EngineMeters.class)
          .warn("The switches have no meters, because the registry threw {}", e.toString());
    }
  }

  private static void registerAll(
      MeterRegistry meters, Engine engine, Configured configured, OverrideStore store) {
    Registry registry = new Registry(engine);
    for (DecoratorType type : engine.catalogue().all()) {
      for (boolean on : List.of(true, false)) {
        Gauge.builder("garnish.decorator.layers", () -> registry.count(type, on))
            .description("Layers of a decorator that are on or off")
            .tags(
                "decorator",
                type.name(),
                "kind",
                LayerView.label(type.kind()),
                "state",
                on ? "on" : "off")
            .register(meters);
      }
    }
    reloads(meters, configured, "success", Configured::reloads);
    reloads(meters, configured, "failure", Configured::failures);
    failing(meters, "file", configured::isFailing);
    failing(meters, "store", () -> store.outage().isPresent());
  }

  private static void reloads(
      MeterRegistry meters,
      Configured configured,
      String outcome,
      ToDoubleFunction<Configured> count) {
    FunctionCounter.builder("garnish.settings.reloads", configured, count)
        .description("Reloads of the watched file")
        .tag("outcome", outcome)
        .register(meters);
  }

  private static void failing(MeterRegistry meters, String source, BooleanSupplier failing) {
    Gauge.builder("garnish.settings.failing", () -> failing.getAsBoolean() ? 1 : 0)
        .description("1 while a source of settings cannot be applied")
        .tag("source", source)
        .register(meters);
  }
}
