package dev.garnish.web;

import static java.util.Objects.requireNonNull;

import dev.garnish.CallRefusedException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * Hands a refusal to an {@code @ExceptionHandler} that names {@link CallRefusedException} itself.
 * One for a supertype does not count, even if it is nearer.
 */
final class NamedRefusalHandlers extends ExceptionHandlerExceptionResolver {
  private final ExceptionHandlerExceptionResolver applications;
  private final Map<Class<?>, ExceptionHandlerMethodResolver> inControllers =
      new ConcurrentHashMap<>();

  /** Takes its arguments, results and advice from the application's own resolver. */
  NamedRefusalHandlers(ExceptionHandlerExceptionResolver applications) {
    this.applications = applications;
    setArgumentResolvers(requireNonNull(applications.getArgumentResolvers()).getResolvers());
    setReturnValueHandlers(requireNonNull(applications.getReturnValueHandlers()).getHandlers());
  }

  @Override
  protected @Nullable ServletInvocableHandlerMethod getExceptionHandlerMethod(
      @Nullable HandlerMethod handler, Exception refusal, ServletWebRequest request) {
    Method own =
        handler == null
            ? null
            : findNamed(
                inControllers.computeIfAbsent(
                    handler.getBeanType(), ExceptionHandlerMethodResolver::new));
    if (handler != null && own != null) {
      return new ServletInvocableHandlerMethod(handler.getBean(), own);
    }
    for (Map.Entry<ControllerAdviceBean, ExceptionHandlerMethodResolver> advice :
        applications.getExceptionHandlerAdviceCache().entrySet()) {
      Method named =
          advice.getKey().isApplicableToBeanType(handler == null ? null : handler.getBeanType())
              ? findNamed(advice.getValue())
              : null;
      if (named != null) {
        return new ServletInvocableHandlerMethod(advice.getKey().resolveBean(), named);
      }
    }
    return null;
  }

  private static @Nullable Method findNamed(ExceptionHandlerMethodResolver handlers) {
    Method nearest = handlers.resolveMethodByExceptionType(CallRefusedException.class);
    ExceptionHandler declared =
        nearest == null
            ? null
            : AnnotatedElementUtils.findMergedAnnotation(nearest, ExceptionHandler.class);
    return nearest != null
            && declared != null
            && Stream.concat(Stream.of(declared.value()), Stream.of(nearest.getParameterTypes()))
                .anyMatch(type -> type == CallRefusedException.class)
        ? nearest
        : null;
  }
}
