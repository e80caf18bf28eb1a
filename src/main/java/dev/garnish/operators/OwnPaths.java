package dev.garnish.operators;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.EndpointMapping;
import org.springframework.boot.actuate.endpoint.web.ExposableWebEndpoint;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * The patterns that Garnish's operations and the console's files are mapped to, matched as Spring
 * MVC matches them. A path beside or beneath them is the application's.
 */
@ApiStatus.Internal
public final class OwnPaths {
  public static final String BEAN = "garnishOwnPaths";

  private static final String MATCHED = OwnPaths.class.getName() + ".matched";

  private final List<PathPattern> patterns;
  private final List<PathPattern> withAnySlash;
  private final Collection<String> console;

  /**
   * @param basePath Actuator's
   * @param endpoints all that are exposed
   * @param console the paths of the console's page and files
   */
  public OwnPaths(
      String basePath, Collection<ExposableWebEndpoint> endpoints, Collection<String> console) {
    EndpointMapping base = new EndpointMapping(basePath);
    Stream<String> operations =
        endpoints.stream()
            .filter(endpoint -> isOurs(endpoint.getEndpointId()))
            .flatMap(endpoint -> endpoint.getOperations().stream())
            .map(operation -> base.createSubPath(operation.getRequestPredicate().getPath()))
            .flatMap(path -> path.isEmpty() ? Stream.of("", "/") : Stream.of(path));
    this.patterns =
        Stream.concat(operations, console.stream())
            .map(PathPatternParser.defaultInstance::parse)
            .toList();
    this.withAnySlash =
        patterns.stream()
            .map(PathPattern::getPatternString)
            .flatMap(path -> Stream.of(path, path + "/"))
            .map(PathPatternParser.defaultInstance::parse)
            .toList();
    this.console = console;
  }

  static boolean isOurs(EndpointId endpoint) {
    return List.of("routes", "decorators").contains(endpoint.toString());
  }

  /** A later filter may take off a trailing slash, as Spring's {@code UrlHandlerFilter} does. */
  boolean matchWithAnySlash(HttpServletRequest request) {
    return match(request, withAnySlash);
  }

  boolean match(HttpServletRequest request) {
    return match(request, patterns);
  }

  private static boolean match(HttpServletRequest request, List<PathPattern> patterns) {
    // Otherwise the application's own chain would turn a 401 into a redirect to its login page.
    if (request.getDispatcherType() == DispatcherType.ERROR) {
      return request.getAttribute(MATCHED) != null;
    }
    PathContainer path = pathOf(request);
    if (patterns.stream().noneMatch(pattern -> pattern.matches(path))
        || isForAnotherServlet(request)) {
      return false;
    }
    request.setAttribute(MATCHED, true);
    return true;
  }

  /** Whether this thread serves a request that no filter has recognised as ours. */
  static boolean isUnmatched() {
    RequestAttributes request = RequestContextHolder.getRequestAttributes();
    return request != null
        && request.getAttribute(MATCHED, RequestAttributes.SCOPE_REQUEST) == null;
  }

  boolean isConsoleWithoutSlash(HttpServletRequest request) {
    return console.contains(pathOf(request).value() + "/");
  }

  /** Leaves the request as it was. A path that Spring MVC cannot parse matches nothing. */
  private static PathContainer pathOf(HttpServletRequest request) {
    RequestPath before = (RequestPath) request.getAttribute(ServletRequestPathUtils.PATH_ATTRIBUTE);
    try {
      return ServletRequestPathUtils.parseAndCache(request).pathWithinApplication();
    } catch (IllegalArgumentException malformed) {
      return PathContainer.parsePath("//");
    } finally {
      ServletRequestPathUtils.setParsedRequestPath(before, request);
    }
  }

  private static boolean isForAnotherServlet(HttpServletRequest request) {
    ServletContext context = request.getServletContext();
    ServletRegistration servlet =
        context.getServletRegistration(request.getHttpServletMapping().getServletName());
    return servlet != null
        && servlet.getClassName() != null
        && !DispatcherServlet.class.isAssignableFrom(
            ClassUtils.resolveClassName(servlet.getClassName(), null));
  }
}
