package dev.garnish.web;

import dev.garnish.CallRefusedException;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Answers a refusal on WebFlux, where it would otherwise be a server error. */
@RestControllerAdvice
@Order(Ordered.HIGHEST_PRECEDENCE)
public final class WebFluxRefusals {

  @ExceptionHandler
  ProblemDetail answer(CallRefusedException refusal) {
    return ProblemDetail.forStatusAndDetail(
        HttpStatusCode.valueOf(refusal.status()), refusal.getMessage());
  }
}
