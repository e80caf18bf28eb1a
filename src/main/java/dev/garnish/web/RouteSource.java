package dev.garnish.web;

import dev.garnish.engine.MappedRoute;
import java.util.List;
import java.util.Map;

/** The web layer, as start-up sees it. */
@FunctionalInterface
public interface RouteSource {

  /**
   * Registers the routes that the beans declare by decorator, and lists all the application's.
   *
   * @param decoratedBeans classes by bean name
   */
  List<MappedRoute> open(Map<String, Class<?>> decoratedBeans);
}
