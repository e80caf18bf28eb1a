package dev.garnish.engine;

import dev.garnish.scan.Hierarchy;
import dev.garnish.settings.DeclaredRoute;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * A route that Spring MVC serves.
 *
 * @param handler its name for people
 * @param type the handler's bean class; null where no bean's method handles it
 */
public record MappedRoute(
    DeclaredRoute route, String handler, @Nullable Class<?> type, @Nullable Method method) {

  /** Boot's error page answers for other routes, so a rule for all routes does not mean it. */
  boolean isErrorPage() {
    return type != null
        && Hierarchy.isLibrary(type)
        && type.getSimpleName().endsWith("ErrorController");
  }
}
