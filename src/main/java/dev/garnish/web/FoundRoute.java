package dev.garnish.web;

import dev.garnish.engine.MappedRoute;
import dev.garnish.engine.RouteHandler;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.settings.DeclaredRoute;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.mvc.condition.AbstractRequestCondition;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;

/**
 * A route as a handler mapping holds it.
 *
 * @param yields whether its mapping is asked only when no annotated handler matches
 */
record FoundRoute(MappedRoute mapped, boolean yields) {
  private static final Pattern VARIABLE_NAME = Pattern.compile("\\{(\\*?)[\\p{L}_][^:}]*");

  /** Null before Spring 7. */
  private static final @Nullable Method VERSION =
      ClassUtils.getMethodIfAvailable(RequestMappingInfo.class, "getVersionCondition");

  static List<FoundRoute> of(RequestMappingInfo info, RouteHandler target) {
    List<String> methods =
        info.getMethodsCondition().getMethods().stream().map(Enum::name).sorted().toList();
    String handler =
        target.scan().type().getName()
            + "#"
            + Optional.ofNullable(
                    target.scan().hasKotlin() ? target.scan().find(target.method()) : null)
                .map(ScannedMethod::name)
                .orElse(target.method().getName());
    List<String> conditions = conditions(info);
    return info.getPatternValues().stream()
        .map(path -> path.isEmpty() ? "/" : path)
        .distinct()
        .map(
            path ->
                new FoundRoute(
                    new MappedRoute(
                        new DeclaredRoute(path, methods), conditions, handler, target, false),
                    false))
        .toList();
  }

  private static List<String> conditions(RequestMappingInfo info) {
    Map<String, @Nullable Object> all = new LinkedHashMap<>();
    all.put("params", info.getParamsCondition());
    all.put("headers", info.getHeadersCondition());
    all.put("consumes", info.getConsumesCondition());
    all.put("produces", info.getProducesCondition());
    all.put("version", VERSION == null ? null : ReflectionUtils.invokeMethod(VERSION, info));
    all.put("custom", info.getCustomCondition());
    List<String> conditions = new ArrayList<>();
    all.forEach(
        (kind, condition) -> {
          if (condition != null
              && !(condition instanceof AbstractRequestCondition<?> known && known.isEmpty())) {
            conditions.add(kind + ": " + condition.toString().replaceFirst("^\\[(.*)]$", "$1"));
          }
        });
    return List.copyOf(conditions);
  }

  static FoundRoute withoutMethod(
      DeclaredRoute route, List<String> conditions, String handler, boolean yields) {
    return new FoundRoute(new MappedRoute(route, conditions, handler, null, false), yields);
  }

  static FoundRoute foreign(String path, String handler) {
    return new FoundRoute(
        new MappedRoute(new DeclaredRoute(path, List.of()), List.of(), handler, null, true), true);
  }

  /** The path without its variables' names, which make no difference to a request. */
  String pattern() {
    return VARIABLE_NAME.matcher(mapped.route().path()).replaceAll("{$1");
  }

  /** Whether two routes of one pattern would both answer some request. */
  boolean clashesWith(FoundRoute other) {
    List<String> mine = mapped.route().methods();
    List<String> theirs = other.mapped.route().methods();
    return !yields
        && !other.yields
        && mapped.conditions().equals(other.mapped.conditions())
        && (mine.isEmpty() || theirs.isEmpty() || !Collections.disjoint(mine, theirs));
  }
}
