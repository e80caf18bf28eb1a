package dev.garnish.web;

import dev.garnish.annotation.Route;
import dev.garnish.engine.DecorationException;
import dev.garnish.engine.MappedRoute;
import dev.garnish.engine.RouteSource;
import dev.garnish.settings.DeclaredRoute;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.Controller;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Registers {@link Route} methods with Spring MVC, and lists all the routes that it serves. */
public final class MvcRoutes implements RouteSource {
  private final ApplicationContext context;

  public MvcRoutes(ApplicationContext context) {
    this.context = context;
  }

  @Override
  public List<MappedRoute> open(Map<String, Class<?>> decoratedBeans) {
    Map<String, HandlerMapping> mappings = context.getBeansOfType(HandlerMapping.class);
    Map<String, List<FoundRoute>> byPattern = new HashMap<>();
    mappings.values().stream()
        .flatMap(MvcRoutes::routesOf)
        .forEach(
            found ->
                byPattern.computeIfAbsent(found.pattern(), key -> new ArrayList<>()).add(found));
    if (mappings.get("requestMappingHandlerMapping") instanceof RequestMappingHandlerMapping main) {
      decoratedBeans.forEach(
          (bean, type) -> register(bean, ClassUtils.getUserClass(type), main, byPattern));
    }
    return byPattern.values().stream()
        .flatMap(List::stream)
        .map(FoundRoute::mapped)
        .sorted(
            Comparator.comparing((MappedRoute mapped) -> mapped.route().path())
                .thenComparing(mapped -> mapped.route().toString())
                .thenComparing(MappedRoute::handler))
        .toList();
  }

  private static Stream<FoundRoute> routesOf(HandlerMapping mapping) {
    if (mapping instanceof RequestMappingHandlerMapping annotated
        && !mapping.getClass().getName().contains(".actuate.")) {
      return annotated.getHandlerMethods().entrySet().stream()
          .flatMap(
              e ->
                  FoundRoute.of(e.getKey(), e.getValue().getBeanType(), e.getValue().getMethod())
                      .stream());
    }
    if (mapping instanceof RouterFunctionMapping functional
        && functional.getRouterFunction() != null) {
      return FunctionalRoutes.of(functional.getRouterFunction()).stream();
    }
    if (mapping instanceof AbstractUrlHandlerMapping views) {
      Map<String, Object> handlers = new HashMap<>(views.getHandlerMap());
      Optional.ofNullable(views.getRootHandler())
          .filter(root -> !mapping.getClass().getSimpleName().startsWith("Welcome"))
          .ifPresent(root -> handlers.put("/", root));
      return handlers.entrySet().stream()
          .filter(e -> e.getValue() instanceof Controller)
          .map(
              e ->
                  FoundRoute.withoutMethod(
                      new DeclaredRoute(e.getKey(), List.of()),
                      e.getValue().getClass().getName(),
                      true));
    }
    return Stream.empty();
  }

  private void register(
      String bean,
      Class<?> type,
      RequestMappingHandlerMapping mapping,
      Map<String, List<FoundRoute>> byPattern) {
    Map<Method, Route> declared =
        MethodIntrospector.selectMethods(
            type,
            (MethodIntrospector.MetadataLookup<Route>)
                method -> AnnotatedElementUtils.findMergedAnnotation(method, Route.class));
    declared.forEach(
        (method, route) -> {
          RequestMappingInfo info = describe(route, type, method, mapping);
          for (FoundRoute found : FoundRoute.of(info, type, method)) {
            List<FoundRoute> rivals =
                byPattern.computeIfAbsent(found.pattern(), key -> new ArrayList<>());
            rivals.stream()
                .filter(rival -> !rival.narrowed() && rival.sharesMethodWith(found))
                .findFirst()
                .ifPresent(
                    rival -> {
                      throw new DecorationException(
                          List.of(
                              "%s and %s both answer %s. Change the path or method of one."
                                  .formatted(
                                      rival.mapped().handler(),
                                      found.mapped().handler(),
                                      found.mapped().route())));
                    });
            rivals.add(found);
          }
          mapping.registerMapping(info, bean, method);
        });
  }

  /** Prefixes apply as they do to a controller's methods: the application's, then the class's. */
  private RequestMappingInfo describe(
      Route route, Class<?> type, Method method, RequestMappingHandlerMapping mapping) {
    try {
      if (route.value().length == 0) {
        throw new IllegalArgumentException("it has no path.");
      }
      RequestMappingInfo info = paths(mapping, route.value()).methods(route.methods()).build();
      RequestMapping onClass =
          AnnotatedElementUtils.findMergedAnnotation(type, RequestMapping.class);
      if (onClass != null) {
        info = paths(mapping, onClass.path()).build().combine(info);
      }
      for (Map.Entry<String, Predicate<Class<?>>> prefix : mapping.getPathPrefixes().entrySet()) {
        if (prefix.getValue().test(type)) {
          return paths(mapping, prefix.getKey()).build().combine(info);
        }
      }
      return info;
    } catch (IllegalArgumentException e) {
      throw new DecorationException(
          List.of(
              "%s#%s: @Route%s cannot run: %s"
                  .formatted(
                      type.getName(), method.getName(), List.of(route.value()), e.getMessage())));
    }
  }

  private RequestMappingInfo.Builder paths(RequestMappingHandlerMapping mapping, String... paths) {
    String[] resolved =
        Stream.of(paths)
            .map(context.getEnvironment()::resolveRequiredPlaceholders)
            .toArray(String[]::new);
    return RequestMappingInfo.paths(resolved).options(mapping.getBuilderConfiguration());
  }
}
