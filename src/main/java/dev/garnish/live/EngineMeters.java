package dev.garnish.live;

import dev.garnish.engine.LayerView;
import dev.garnish.engine.Registry;
import dev.garnish.settings.Catalogue;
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
      MeterRegistry meters,
      Catalogue catalogue,
      Registry registry,
      SettingsReloader reloader,
      OverrideStore store) {
    try {
      registerAll(meters, catalogue, registry, reloader, store);
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(EngineMeters.class)
          .warn("The switches have no meters, because the registry threw {}", e.toString());
    }
  }

  private static void registerAll(
      MeterRegistry meters,
      Catalogue catalogue,
      Registry registry,
      SettingsReloader reloader,
      OverrideStore store) {

    for (DecoratorType type : catalogue.all()) {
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
    reloads(meters, reloader, "success", SettingsReloader::reloads);
    reloads(meters, reloader, "failure", SettingsReloader::failures);
    failing(meters, "file", reloader::isFailing);
    failing(meters, "store", () -> store.outage().isPresent());
  }

  private static void reloads(
      MeterRegistry meters,
      SettingsReloader reloader,
      String outcome,
      ToDoubleFunction<SettingsReloader> count) {
    FunctionCounter.builder("garnish.settings.reloads", reloader, count)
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
