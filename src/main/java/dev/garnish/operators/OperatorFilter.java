package dev.garnish.operators;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.security.Principal;
import java.util.Base64;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.cors.CorsUtils;

/**
 * Asks for an operator's password on Garnish's own paths, and hands the request straight to Spring
 * MVC. The filters that follow never see it, so it needs nothing of the application's security,
 * sessions or database, and the operator is logged in nowhere else. Errors avoid the error page,
 * which the application's security would guard.
 *
 * @serial exclude
 */
@ApiStatus.Internal
@SuppressWarnings("InvalidBlockTag") // Javadoc does take @serial on a class.
public final class OperatorFilter extends HttpFilter {
  private static final String BASIC = "Basic ";

  private final Operators operators;
  private final Supplier<OwnPaths> paths;

  /** The paths are asked for late, since filters are made before the endpoints. */
  public OperatorFilter(Operators operators, Supplier<OwnPaths> paths) {
    this.operators = operators;
    this.paths = paths;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!paths.get().match(request)) {
      chain.doFilter(request, response);
      return;
    }
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("X-Content-Type-Options", "nosniff");
    if (paths.get().isConsoleWithoutSlash(request)) {
      // Asked for a password at /garnish, a browser would go on to send it to every path under /.
      response.setStatus(HttpServletResponse.SC_FOUND);
      response.setHeader("Location", StringUtils.getFilename(request.getRequestURI()) + "/");
    } else if (isWriteFromAnotherOrigin(request)) {
      refuse(
          response,
          HttpStatus.FORBIDDEN,
          "A page of another origin may not change anything. If this is the console behind a"
              + " proxy, use HTTPS, or have the proxy pass on the Host header.");
    } else {
      Optional<Operator> operator = logIn(request);
      if (operator.isPresent()) {
        dispatch(new OperatorsRequest(request, operator.get()), response, chain);
      } else {
        response.setHeader("WWW-Authenticate", "Basic realm=\"Garnish\", charset=\"UTF-8\"");
        refuse(response, HttpStatus.UNAUTHORIZED, "Give an operator's name and password.");
      }
    }
  }

  /** Browsers send Sec-Fetch-Site over HTTPS, and Origin with every write. Scripts send neither. */
  private static boolean isWriteFromAnotherOrigin(HttpServletRequest request) {
    if (Set.of("GET", "HEAD").contains(request.getMethod())) {
      return false;
    }
    String site = request.getHeader("Sec-Fetch-Site");
    try {
      return site == null ? CorsUtils.isCorsRequest(request) : !site.equals("same-origin");
    } catch (IllegalArgumentException malformedOrigin) {
      return true;
    }
  }

  private Optional<Operator> logIn(HttpServletRequest request) {
    String header = request.getHeader("Authorization");
    if (!StringUtils.startsWithIgnoreCase(header, BASIC)) {
      return Optional.empty();
    }
    String[] login;
    try {
      byte[] decoded = Base64.getDecoder().decode(header.substring(BASIC.length()).strip());
      login = new String(decoded, UTF_8).split(":", 2);
    } catch (IllegalArgumentException notBase64) {
      return Optional.empty();
    }
    return login.length == 2 ? operators.logIn(login[0], login[1]) : Optional.empty();
  }

  /** A forward by name passes no filter that is mapped by URL. MockMvc has no named servlets. */
  private static void dispatch(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    RequestDispatcher servlet =
        request
            .getServletContext()
            .getNamedDispatcher(request.getHttpServletMapping().getServletName());
    if (servlet == null) {
      chain.doFilter(request, response);
    } else {
      try {
        servlet.forward(request, new WithoutErrorPage(response));
      } catch (ServletException | RuntimeException e) {
        if (response.isCommitted()) {
          throw e;
        }
        LoggerFactory.getLogger(OperatorFilter.class).error("An operator's request failed", e);
        response.reset();
        refuse(response, HttpStatus.INTERNAL_SERVER_ERROR, "The request failed. The log says why.");
      }
    }
  }

  private static void refuse(HttpServletResponse response, HttpStatus status, String detail)
      throws IOException {
    response.setStatus(status.value());
    response.setContentType("application/problem+json");
    response
        .getOutputStream()
        .write(
            "{\"title\":\"%s\",\"status\":%s,\"detail\":\"%s\"}"
                .formatted(status.getReasonPhrase(), status.value(), detail)
                .getBytes(UTF_8));
  }

  private static final class WithoutErrorPage extends HttpServletResponseWrapper {
    WithoutErrorPage(HttpServletResponse response) {
      super(response);
    }

    @Override
    public void sendError(int status) {
      setStatus(status);
    }

    @Override
    public void sendError(int status, String message) {
      setStatus(status);
    }
  }

  private static final class OperatorsRequest extends HttpServletRequestWrapper {
    private final Operator operator;

    OperatorsRequest(HttpServletRequest request, Operator operator) {
      super(request);
      this.operator = operator;
    }

    @Override
    public Principal getUserPrincipal() {
      return operator;
    }
  }
}
