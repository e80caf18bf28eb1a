package dev.garnish.web;

import dev.garnish.annotation.Route;
import dev.garnish.engine.MappedRoute;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.DeclaredRoute;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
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
    List<FoundRoute> mapped = mappings.values().stream().flatMap(MvcRoutes::routesOf).toList();
    Supplier<Map<String, List<FoundRoute>>> byPattern =
        SingletonSupplier.of(
            () ->
                mapped.stream()
                    .collect(
                        Collectors.groupingBy(
                            FoundRoute::pattern,
                            HashMap::new,
                            Collectors.toCollection(ArrayList::new))));
    List<FoundRoute> all = new ArrayList<>(mapped);
    if (mappings.get("requestMappingHandlerMapping") instanceof RequestMappingHandlerMapping main) {
      for (Map.Entry<String, Class<?>> bean : decoratedBeans.entrySet()) {
        Class<?> type = ClassUtils.getUserClass(bean.getValue());
        declaredOn(type)
            .forEach(
                (method, route) -> {
                  RequestMappingInfo info = describe(route, type, method, main);
                  for (FoundRoute found : FoundRoute.of(info, type, method)) {
                    claim(found, byPattern.get());
                    all.add(found);
                  }
                  main.registerMapping(info, bean.getKey(), method);
                });
      }
    }
    return all.stream()
        .map(FoundRoute::mapped)
        .sorted(
            Comparator.comparing((MappedRoute one) -> one.route().path())
                .thenComparing(one -> one.route().toString())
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

  private static Map<Method, Route> declaredOn(Class<?> type) {
    return MethodIntrospector.selectMethods(
        type,
        (MethodIntrospector.MetadataLookup<Route>)
            method -> AnnotatedElementUtils.findMergedAnnotation(method, Route.class));
  }

  private static void claim(FoundRoute found, Map<String, List<FoundRoute>> byPattern) {
    List<FoundRoute> rivals = byPattern.computeIfAbsent(found.pattern(), key -> new ArrayList<>());
    for (FoundRoute rival : rivals) {
      if (!rival.narrowed() && rival.sharesMethodWith(found)) {
        throw new DecorationException(
            List.of(
                "%s and %s both answer %s. Change the path or method of one."
                    .formatted(
                        rival.mapped().handler(),
                        found.mapped().handler(),
                        found.mapped().route())));
      }
    }
    rivals.add(found);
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
