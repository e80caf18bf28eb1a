package dev.garnish.web;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Refuses a request before its arguments are bound, so that a stranger gets 401 and never 400. */
public final class Gate implements HandlerInterceptor {
  private final Admission admission;

  public Gate(Admission admission) {
    this.admission = admission;
  }

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    // An async dispatch only delivers the result of a call that was let in.
    if (handler instanceof HandlerMethod method
        && request.getDispatcherType() != DispatcherType.ASYNC) {
      admission.check(method.getBeanType(), method.getMethod(), method.getBean());
    }
    return true;
  }
}
