package dev.garnish.admin;

import dev.garnish.CallRefusedException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Explains a body that Actuator cannot bind, which it would answer with a bare 400. */
public record UnreadableWrites(HandlerExceptionResolver refusals)
    implements HandlerExceptionResolver, Ordered {

  @Override
  public @Nullable ModelAndView resolveException(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception exception) {
    if (exception instanceof HttpMessageNotReadableException
        && String.valueOf(handler).contains("endpoint '" + DecoratorsEndpoint.ID + "-name'")) {
      return refusals.resolveException(
          request,
          response,
          handler,
          new CallRefusedException(
              400,
              "The body is one JSON object without lists or objects inside it, such as"
                  + " {\"enabled\": true, \"route\": \"/ping\", \"options\":"
                  + " \"level=warn,mask=iban\"}."));
    }
    return null;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE + 1;
  }
}
