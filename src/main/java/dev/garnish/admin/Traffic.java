package dev.garnish.admin;

import dev.garnish.engine.MappedRoute;
import dev.garnish.engine.Registry;
import dev.garnish.settings.DeclaredRoute;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.http.server.observation.ServerRequestObservationContext;
import org.springframework.util.function.SingletonSupplier;

/**
 * Counts and times requests by route for the console's charts. It keeps a registry of its own,
 * because adding percentiles to the application's meters would change what is scraped.
 */
public final class Traffic implements ObservationHandler<ServerRequestObservationContext> {
  private static final Duration WINDOW = Duration.ofSeconds(10);

  /**
   * One route's counts since start-up, and its latency in milliseconds over the last seconds.
   *
   * @param refused answered with 4xx
   * @param errors answered with 5xx
   */
  public record Figures(
      long calls, long refused, long errors, double p50, double p95, double p99) {}

  /**
   * The answer to {@code GET /actuator/routes/traffic}.
   *
   * @param at milliseconds since the epoch
   * @param routes those that have been called, keyed like {@code GET /ping}
   */
  public record Snapshot(long at, Figures total, Map<String, Figures> routes)
      implements OperationResponseBody {}

  private record Started(long nanos) {}

  private record Tally(Timer timer, LongAdder refused, LongAdder errors) {

    void add(long nanos, int status) {
      timer.record(nanos, TimeUnit.NANOSECONDS);
      if (status >= 400) {
        (status >= 500 ? errors : refused).increment();
      }
    }

    Figures figures() {
      double[] millis =
          Stream.of(timer.takeSnapshot().percentileValues())
              .mapToDouble(p -> p.value(TimeUnit.MILLISECONDS))
              .toArray();
      return new Figures(
          timer.count(), refused.sum(), errors.sum(), millis[0], millis[1], millis[2]);
    }
  }

  private final MeterRegistry timers = new SimpleMeterRegistry();
  private final Map<String, Tally> byRoute = new ConcurrentHashMap<>();
  private final Tally total = tally("total");
  private final Supplier<Map<String, List<DeclaredRoute>>> byPath;
  private final InstantSource clock;

  /** The registry is asked for at the first request, since observation is set up early. */
  public Traffic(Supplier<Registry> registry, InstantSource clock) {
    this.byPath =
        SingletonSupplier.of(
            () ->
                registry.get().routes().stream()
                    .map(MappedRoute::route)
                    .collect(Collectors.groupingBy(DeclaredRoute::path)));
    this.clock = clock;
  }

  private Tally tally(String name) {
    Timer timer =
        Timer.builder(name)
            .publishPercentiles(0.5, 0.95, 0.99)
            .distributionStatisticExpiry(WINDOW)
            .distributionStatisticBufferLength(2)
            .register(timers);
    return new Tally(timer, new LongAdder(), new LongAdder());
  }

  @Override
  public boolean supportsContext(Observation.Context context) {
    return context instanceof ServerRequestObservationContext;
  }

  @Override
  public void onStart(ServerRequestObservationContext context) {
    context.put(Started.class, new Started(System.nanoTime()));
  }

  @Override
  public void onStop(ServerRequestObservationContext context) {
    Started started = context.get(Started.class);
    HttpServletResponse response = context.getResponse();
    if (started == null || response == null || context.getPathPattern() == null) {
      return;
    }
    String method = context.getCarrier().getMethod();
    for (DeclaredRoute route : byPath.get().getOrDefault(context.getPathPattern(), List.of())) {
      if (route.answers(method)) {
        long nanos = System.nanoTime() - started.nanos();
        byRoute.computeIfAbsent(route.toString(), this::tally).add(nanos, response.getStatus());
        total.add(nanos, response.getStatus());
        return;
      }
    }
  }

  Snapshot snapshot() {
    Map<String, Figures> routes = new TreeMap<>();
    byRoute.forEach((route, tally) -> routes.put(route, tally.figures()));
    return new Snapshot(clock.millis(), total.figures(), routes);
  }
}
