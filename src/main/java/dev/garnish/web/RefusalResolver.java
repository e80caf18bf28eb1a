package dev.garnish.web;

import dev.garnish.CallRefusedException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.security.authentication.InsufficientAuthenticationException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Answers a refusal ahead of the application's exception handlers, which may catch everything. */
public final class RefusalResolver implements HandlerExceptionResolver, Ordered {
  private static final String SECURITY_FILTER =
      "org.springframework.security.web.access.ExceptionTranslationFilter";

  private final Supplier<List<HttpMessageConverter<?>>> converters;

  /** Writes with the application's converters, whichever JSON library is behind them. */
  public RefusalResolver(Supplier<List<HttpMessageConverter<?>>> converters) {
    this.converters = converters;
  }

  @Override
  public int getOrder() {
    return Ordered.HIGHEST_PRECEDENCE + 1;
  }

  @Override
  public @Nullable ModelAndView resolveException(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception exception) {
    Throwable cause = exception;
    while (cause instanceof CompletionException
        || cause instanceof ExecutionException
        || cause instanceof ServletException) {
      cause = cause.getCause();
    }
    if (!(cause instanceof CallRefusedException refusal) || response.isCommitted()) {
      return null;
    }
    if (refusal.status() == 401 && isInsideSpringSecurity()) {
      throw Challenge.of(refusal);
    }
    refusal.headers().forEach(response::setHeader);
    try {
      write(
          ProblemDetail.forStatusAndDetail(
              HttpStatusCode.valueOf(refusal.status()), refusal.getMessage()),
          response);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new ModelAndView();
  }

  /**
   * Only the stack tells whether that filter is there to catch a challenge. Having the class does
   * not, nor does a request attribute: the path may be one that the application's chains ignore.
   */
  private static boolean isInsideSpringSecurity() {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(SECURITY_FILTER)));
  }

  @SuppressWarnings("unchecked") // The converter has just said that it can write the type.
  private void write(ProblemDetail problem, HttpServletResponse response) throws IOException {
    for (HttpMessageConverter<?> converter : converters.get()) {
      if (converter.canWrite(ProblemDetail.class, MediaType.APPLICATION_PROBLEM_JSON)) {
        response.resetBuffer();
        response.setStatus(problem.getStatus());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        ((HttpMessageConverter<Object>) converter)
            .write(
                problem,
                MediaType.APPLICATION_PROBLEM_JSON,
                new ServletServerHttpResponse(response));
        return;
      }
    }
    response.sendError(problem.getStatus(), problem.getDetail());
  }

  /** Loaded only with Spring Security, whose filter hands this to the application's entry point. */
  private static final class Challenge {
    static RuntimeException of(CallRefusedException refusal) {
      return new InsufficientAuthenticationException(refusal.getMessage(), refusal);
    }
  }
}
