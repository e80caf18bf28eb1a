package dev.garnish.web;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.Controller;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/**
 * Lists the paths that neither a controller nor a router function serves: WebSocket endpoints,
 * plain request handlers and servlets.
 */
final class ForeignRoutes {
  /** Static files, the console, and the servlets that every application has. */
  private static final Pattern UNLISTED =
      Pattern.compile(
          "org\\.springframework\\.web\\.servlet\\..*|dev\\.garnish\\.admin\\.Console|(org\\.(apache|eclipse)|io\\.undertow)\\..*(Default|Jsp)Servlet");

  private static final String EXPORTER =
      "org.springframework.web.socket.server.standard.ServerEndpointExporter";
  private static final String ENDPOINT = "jakarta.websocket.server.ServerEndpoint";

  private ForeignRoutes() {}

  static List<FoundRoute> of(ApplicationContext context, Collection<HandlerMapping> mappings) {
    Map<String, String> handlers = new TreeMap<>();
    for (HandlerMapping mapping : mappings) {
      if (mapping instanceof AbstractUrlHandlerMapping urls) {
        urls.getHandlerMap()
            .forEach(
                (path, handler) -> {
                  Class<?> type =
                      handler instanceof String name
                          ? context.getType(name, false)
                          : handler.getClass();
                  if (type != null
                      && !(handler instanceof Controller)
                      && !ResourceHttpRequestHandler.class.isAssignableFrom(type)) {
                    handlers.put(path, ClassUtils.getUserClass(type).getName());
                  }
                });
      }
    }
    addServlets(context, handlers);
    addServerEndpoints(context, handlers);
    handlers.values().removeIf(UNLISTED.asMatchPredicate());
    return handlers.entrySet().stream()
        .map(
            served ->
                FoundRoute.foreign(
                    served.getKey(), served.getValue().replaceFirst("\\$\\$Lambda.*", "")))
        .toList();
  }

  private static void addServlets(ApplicationContext context, Map<String, String> handlers) {
    ServletContext container =
        context instanceof WebApplicationContext web ? web.getServletContext() : null;
    try {
      for (ServletRegistration servlet :
          container == null
              ? List.<ServletRegistration>of()
              : container.getServletRegistrations().values()) {
        servlet.getMappings().stream()
            .filter(path -> path.startsWith("/") && path.length() > 1)
            .forEach(
                path ->
                    handlers.put(
                        path.replace("/*", "/**"), String.valueOf(servlet.getClassName())));
      }
    } catch (UnsupportedOperationException e) {
      LoggerFactory.getLogger(ForeignRoutes.class)
          .debug("The container does not list its servlets", e);
    }
  }

  private static void addServerEndpoints(ApplicationContext context, Map<String, String> handlers) {
    ClassLoader loader = context.getClassLoader();
    if (ClassUtils.isPresent(EXPORTER, loader) && ClassUtils.isPresent(ENDPOINT, loader)) {
      Class<? extends Annotation> endpoint =
          ClassUtils.resolveClassName(ENDPOINT, loader).asSubclass(Annotation.class);
      for (String name : context.getBeanNamesForAnnotation(endpoint)) {
        handlers.put(
            String.valueOf(AnnotationUtils.getValue(context.findAnnotationOnBean(name, endpoint))),
            requireNonNull(context.getType(name)).getName());
      }
    }
  }
}
