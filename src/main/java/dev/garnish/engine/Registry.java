package dev.garnish.engine;

import dev.garnish.settings.DeclaredRoute;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.Option;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the engine's state for people: decorators, decorated methods, routes and warnings. */
public final class Registry {
  private final Engine engine;

  /**
   * A decorator that the application has.
   *
   * @param defaults the options that have one
   * @param required the options that have none
   * @param on how many of its layers are enabled
   */
  public record DecoratorView(
      String name,
      String kind,
      String annotation,
      Map<String, Object> defaults,
      List<String> required,
      long on,
      long off) {}

  /** A method that has layers. */
  public record MethodView(
      String method, List<String> parameters, List<String> routes, List<LayerView> decorators) {}

  public Registry(Engine engine) {
    this.engine = engine;
  }

  public List<DecoratorView> decorators() {
    List<DecoratorView> views = new ArrayList<>();
    for (DecoratorType type : engine.catalogue().all()) {
      Map<String, Object> defaults = new LinkedHashMap<>();
      List<String> required = new ArrayList<>();
      for (Option option : type.options()) {
        if (option.defaultValue() == null) {
          required.add(option.name());
        } else {
          defaults.put(option.name(), option.display(option.defaultValue()));
        }
      }
      views.add(
          new DecoratorView(
              type.name(),
              LayerView.label(type.kind()),
              type.annotation().getName(),
              defaults,
              required,
              count(type, true),
              count(type, false)));
    }
    return views;
  }

  public long count(DecoratorType type, boolean enabled) {
    return engine.sites().stream()
        .flatMap(site -> site.chain().layers().stream())
        .filter(layer -> layer.type().equals(type) && layer.enabled() == enabled)
        .count();
  }

  /** Plain objects that look alike are listed once. */
  public List<MethodView> methods() {
    return engine.sites().stream()
        .filter(site -> !site.chain().links().isEmpty())
        .map(
            site ->
                new MethodView(
                    site.id(),
                    Stream.of(site.method().getParameterTypes()).map(Class::getSimpleName).toList(),
                    site.subject().routes().stream().map(DeclaredRoute::toString).toList(),
                    LayerView.of(site.chain())))
        .distinct()
        .sorted(
            Comparator.comparing(MethodView::method)
                .thenComparing(view -> view.parameters().toString()))
        .toList();
  }

  public List<String> warnings() {
    return List.copyOf(engine.warnings());
  }

  public List<MappedRoute> routes() {
    return engine.application().routes();
  }

  public List<LayerView> layersOf(MappedRoute route) {
    return engine.siteOf(route).map(site -> LayerView.of(site.chain())).orElse(List.of());
  }

  /** Why no decorator can be attached to the route, if none can. */
  public Optional<String> whyUnreachable(MappedRoute route) {
    return engine.application().whyUnreachable(route);
  }
}
