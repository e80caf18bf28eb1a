package dev.garnish.builtin.tracing;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Tracing;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs {@link Tracing}. */
public final class TracingDecorator implements Decorator<Tracing> {
  private final Supplier<Optional<ObservationRegistry>> registries;

  public TracingDecorator(Supplier<Optional<ObservationRegistry>> registries) {
    this.registries = registries;
  }

  @Override
  public Layer decorate(Tracing options, DecoratedMethod method) {
    ObservationRegistry registry = registries.get().orElse(null);
    if (registry == null) {
      method.warn(
          "makes no span, since there is no ObservationRegistry bean. Add"
              + " spring-boot-starter-actuator and a tracer.");
      return Call::proceed;
    }
    String name =
        options.value().isBlank()
            ? method.type().getSimpleName() + "#" + method.name()
            : options.value();
    return call ->
        trace(
            call,
            Observation.createNotStarted("garnish.traced", registry)
                .contextualName(name)
                .lowCardinalityKeyValue("class", method.type().getName())
                .lowCardinalityKeyValue("method", method.name())
                .start());
  }

  /** It stops once the work has ended and its scope is closed, whichever is later. */
  private static @Nullable Object trace(Call call, Observation observation) throws Throwable {
    AtomicBoolean ended = new AtomicBoolean();
    AtomicBoolean oneIsDone = new AtomicBoolean();
    Runnable done =
        () -> {
          if (oneIsDone.getAndSet(true)) {
            observation.stop();
          }
        };
    Observation.Scope scope = observation.openScope();
    try {
      return call.observe(
          (result, failure, nanos) -> {
            if (!ended.getAndSet(true)) {
              if (failure != null) {
                observation.error(failure);
              }
              done.run();
            }
          });
    } finally {
      scope.close();
      done.run();
    }
  }
}
