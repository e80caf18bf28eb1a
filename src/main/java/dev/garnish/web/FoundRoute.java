package dev.garnish.web;

import dev.garnish.engine.MappedRoute;
import dev.garnish.settings.DeclaredRoute;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.List;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;

/**
 * A route as a handler mapping holds it.
 *
 * @param narrowed whether a parameter, header or media type must match too
 */
record FoundRoute(MappedRoute mapped, boolean narrowed) {

  static List<FoundRoute> of(RequestMappingInfo info, Class<?> type, Method method) {
    List<String> methods =
        info.getMethodsCondition().getMethods().stream().map(Enum::name).sorted().toList();
    boolean narrowed =
        !info.getParamsCondition().isEmpty()
            || !info.getHeadersCondition().isEmpty()
            || !info.getConsumesCondition().isEmpty()
            || !info.getProducesCondition().isEmpty();
    return info.getPatternValues().stream()
        .map(path -> new DeclaredRoute(path.isEmpty() ? "/" : path, methods))
        .distinct()
        .map(
            route ->
                new FoundRoute(
                    new MappedRoute(route, type.getName() + "#" + method.getName(), type, method),
                    narrowed))
        .toList();
  }

  static FoundRoute withoutMethod(DeclaredRoute route, String handler, boolean narrowed) {
    return new FoundRoute(new MappedRoute(route, handler, null, null), narrowed);
  }

  /** The path without its variables' names, which make no difference to a request. */
  String pattern() {
    return mapped.route().path().replaceAll("\\{(\\*?)[\\p{L}_][^:}]*", "{$1");
  }

  boolean sharesMethodWith(FoundRoute other) {
    List<String> mine = mapped.route().methods();
    List<String> theirs = other.mapped.route().methods();
    return mine.isEmpty() || theirs.isEmpty() || !Collections.disjoint(mine, theirs);
  }
}
