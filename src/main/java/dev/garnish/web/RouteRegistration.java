package dev.garnish.web;

import static java.util.Objects.requireNonNull;

import dev.garnish.annotation.Route;
import dev.garnish.engine.RouteHandler;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.DecorationException;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.scan.WrittenDecorator;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Controller;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.mvc.condition.RequestCondition;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Serves {@link Route} methods that Spring MVC has passed over, as it does any outside a
 * controller. Spring builds each mapping, by methods that it offers to subclasses alone.
 */
final class RouteRegistration {
  private final RequestMappingHandlerMapping mapping;
  private final Environment environment;
  private final Supplier<Map<String, List<FoundRoute>>> byPattern;

  RouteRegistration(
      RequestMappingHandlerMapping mapping, Environment environment, List<FoundRoute> served) {
    this.mapping = mapping;
    this.environment = environment;
    this.byPattern =
        SingletonSupplier.of(
            () ->
                served.stream()
                    .collect(
                        Collectors.groupingBy(
                            FoundRoute::pattern,
                            HashMap::new,
                            Collectors.toCollection(ArrayList::new))));
  }

  /**
   * Returns the routes that it added. Throws for one that is wrong, or that another handler has.
   */
  List<FoundRoute> register(String bean, ClassScan scan) {
    List<FoundRoute> added = new ArrayList<>();
    for (ScannedMethod method : scan.methods()) {
      for (WrittenDecorator written : method.written()) {
        if (written.annotation() instanceof Route route) {
          RouteHandler target = new RouteHandler(bean, scan, method.method());
          for (RequestMappingInfo info : describe(route, target)) {
            List<FoundRoute> fresh =
                FoundRoute.of(info, target).stream().filter(this::claim).toList();
            if (!fresh.isEmpty()) {
              mapping.registerMapping(info, bean, method.method());
              added.addAll(fresh);
            }
          }
          break; // The nearest declaration counts.
        }
      }
    }
    return added;
  }

  /** False if its handler serves it already. */
  private boolean claim(FoundRoute found) {
    List<FoundRoute> rivals =
        byPattern.get().computeIfAbsent(found.pattern(), key -> new ArrayList<>());
    boolean served = false;
    for (FoundRoute rival : rivals) {
      if (isSameHandler(rival.mapped().target(), requireNonNull(found.mapped().target()))) {
        served |= rival.clashesWith(found);
      } else if (rival.clashesWith(found)) {
        throw new DecorationException(
            List.of(
                "%s and %s both answer %s. Change the path or method of one."
                    .formatted(
                        rival.mapped().handler(),
                        found.mapped().handler(),
                        found.mapped().route())));
      }
    }
    return !served && rivals.add(found);
  }

  private static boolean isSameHandler(@Nullable RouteHandler other, RouteHandler own) {
    return other != null
        && Objects.equals(other.bean(), own.bean())
        && Objects.equals(own.scan().find(other.method()), own.scan().find(own.method()));
  }

  private List<RequestMappingInfo> describe(Route route, RouteHandler target) {
    Class<?> type = target.scan().type();
    Method method = target.method();
    try {
      if (route.value().length == 0) {
        throw new IllegalArgumentException("it has no path.");
      }
      Map<Boolean, List<MergedAnnotation<RequestMapping>>> isRoute =
          MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(
                  RequestMapping.class)
              .collect(
                  Collectors.partitioningBy(found -> found.getMetaTypes().contains(Route.class)));
      List<MergedAnnotation<RequestMapping>> others = requireNonNull(isRoute.get(false));
      if (others.isEmpty()) {
        return List.of(
            ask("getMappingForMethod", List.of(Method.class, Class.class), method, type));
      }
      // Spring takes one mapping from a method, and this one has a @GetMapping or the like as well.
      Stream<MergedAnnotation<RequestMapping>> wanted =
          Stream.concat(
              requireNonNull(isRoute.get(true)).stream().limit(1),
              others.stream()
                  .limit(AnnotatedElementUtils.hasAnnotation(type, Controller.class) ? 1 : 0));
      return wanted.map(one -> within(type, describe(one.synthesize()))).toList();
    } catch (IllegalArgumentException e) {
      throw new DecorationException(
          List.of(
              "%s#%s: @Route%s cannot run: %s"
                  .formatted(
                      type.getName(), method.getName(), List.of(route.value()), e.getMessage())));
    }
  }

  private RequestMappingInfo describe(RequestMapping annotation) {
    return ask(
        "createRequestMappingInfo",
        List.of(RequestMapping.class, RequestCondition.class),
        annotation,
        null);
  }

  /** Adds the class's mapping, then the application's prefix. */
  private RequestMappingInfo within(Class<?> type, RequestMappingInfo own) {
    RequestMapping onClass = AnnotatedElementUtils.findMergedAnnotation(type, RequestMapping.class);
    RequestMappingInfo info = onClass == null ? own : describe(onClass).combine(own);
    for (Map.Entry<String, Predicate<Class<?>>> prefix : mapping.getPathPrefixes().entrySet()) {
      if (prefix.getValue().test(type)) {
        return RequestMappingInfo.paths(environment.resolveRequiredPlaceholders(prefix.getKey()))
            .options(mapping.getBuilderConfiguration())
            .build()
            .combine(info);
      }
    }
    return info;
  }

  private RequestMappingInfo ask(
      String name, List<Class<?>> parameters, @Nullable Object... arguments) {
    Method method =
        requireNonNull(
            ReflectionUtils.findMethod(
                RequestMappingHandlerMapping.class, name, parameters.toArray(Class<?>[]::new)));
    ReflectionUtils.makeAccessible(method);
    return (RequestMappingInfo)
        requireNonNull(ReflectionUtils.invokeMethod(method, mapping, arguments));
  }
}
