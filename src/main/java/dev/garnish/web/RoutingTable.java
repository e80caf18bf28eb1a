package dev.garnish.web;

import dev.garnish.engine.LayerView;
import dev.garnish.engine.MappedRoute;
import dev.garnish.engine.Registry;
import dev.garnish.settings.DeclaredRoute;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every route that Spring MVC serves, with the layers around it. Inject it. */
public final class RoutingTable {
  private final Registry registry;

  /**
   * One route.
   *
   * @param methods empty if it answers every HTTP method
   * @param handler as {@code class#method}
   * @param decorators outermost first, those that are off included
   * @param notAttachable why settings cannot put a decorator on it; null if they can
   * @param conditions what else a request must match, such as {@code headers: X-Api=2}; since 0.2.0
   * @param trafficKey its name in traffic and running calls, such as {@code GET /item}, with the
   *     conditions if another handler has that name too; since 0.4.0
   */
  public record Row(
      String path,
      List<String> methods,
      String handler,
      List<LayerView> decorators,
      @Nullable String notAttachable,
      List<String> conditions,
      String trafficKey) {

    /** A route that shares its name with no other. */
    public Row(
        String path,
        List<String> methods,
        String handler,
        List<LayerView> decorators,
        @Nullable String notAttachable,
        List<String> conditions) {
      this(
          path,
          methods,
          handler,
          decorators,
          notAttachable,
          conditions,
          new DeclaredRoute(path, methods).toString());
    }

    /** A route without conditions. */
    public Row(
        String path,
        List<String> methods,
        String handler,
        List<LayerView> decorators,
        @Nullable String notAttachable) {
      this(path, methods, handler, decorators, notAttachable, List.of());
    }
  }

  /**
   * Inject the bean instead.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag") // Javadoc does take @hidden on a constructor.
  public RoutingTable(Registry registry) {
    this.registry = registry;
  }

  /** The table as it is now, sorted by path. Ready once the application has started. */
  public List<Row> rows() {
    List<MappedRoute> routes = registry.routes();
    RouteKeys keys = new RouteKeys(routes);
    return routes.stream()
        .map(
            mapped ->
                new Row(
                    mapped.route().path(),
                    mapped.route().methods(),
                    mapped.handler(),
                    registry.layersOf(mapped),
                    registry.whyUnreachable(mapped).orElse(null),
                    mapped.conditions(),
                    keys.of(mapped)))
        .toList();
  }
}
