package dev.garnish.web;

import dev.garnish.engine.MappedRoute;
import dev.garnish.settings.DeclaredRoute;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;

/**
 * A route as a handler mapping holds it.
 *
 * @param narrowed whether a parameter, header or media type must match too
 */
record FoundRoute(MappedRoute mapped, boolean narrowed) {

  private static final Pattern VARIABLE_NAME = Pattern.compile("\\{(\\*?)[\\p{L}_][^:}]*");

  static List<FoundRoute> of(RequestMappingInfo info, Class<?> type, Method method) {
    Set<String> methods = new TreeSet<>();
    info.getMethodsCondition().getMethods().forEach(verb -> methods.add(verb.name()));
    boolean narrowed =
        !info.getParamsCondition().isEmpty()
            || !info.getHeadersCondition().isEmpty()
            || !info.getConsumesCondition().isEmpty()
            || !info.getProducesCondition().isEmpty();
    Set<String> paths = new LinkedHashSet<>();
    info.getPatternValues().forEach(path -> paths.add(path.isEmpty() ? "/" : path));
    String handler = type.getName() + "#" + method.getName();
    List<FoundRoute> routes = new ArrayList<>();
    for (String path : paths) {
      DeclaredRoute route = new DeclaredRoute(path, List.copyOf(methods));
      routes.add(new FoundRoute(new MappedRoute(route, handler, type, method), narrowed));
    }
    return routes;
  }

  static FoundRoute withoutMethod(DeclaredRoute route, String handler, boolean narrowed) {
    return new FoundRoute(new MappedRoute(route, handler, null, null), narrowed);
  }

  /** The path without its variables' names, which make no difference to a request. */
  String pattern() {
    return VARIABLE_NAME.matcher(mapped.route().path()).replaceAll("{$1");
  }

  boolean sharesMethodWith(FoundRoute other) {
    List<String> mine = mapped.route().methods();
    List<String> theirs = other.mapped.route().methods();
    return mine.isEmpty() || theirs.isEmpty() || !Collections.disjoint(mine, theirs);
  }
}
