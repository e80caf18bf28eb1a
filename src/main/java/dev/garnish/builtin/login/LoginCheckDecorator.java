package dev.garnish.builtin.login;

import dev.garnish.CallRefusedException;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.builtin.MethodMeters;
import io.micrometer.core.instrument.MeterRegistry;
import java.security.Principal;
import java.util.stream.Stream;

/** Runs {@link LoginCheck}. */
public final class LoginCheckDecorator implements Decorator<LoginCheck> {
  private static final String METER = "garnish.login.refused";
  private static final String DESCRIPTION = "Calls refused by a login check";

  private final Callers callers;
  private final MeterRegistry registry;

  public LoginCheckDecorator(Callers callers, MeterRegistry registry) {
    this.callers = callers;
    this.registry = registry;
  }

  @Override
  public void check(LoginCheck options) {
    if (Stream.of(options.roles()).anyMatch(String::isBlank)) {
      throw new IllegalArgumentException("a role must not be blank.");
    }
  }

  @Override
  public Layer decorate(LoginCheck options, DecoratedMethod method) {
    String[] roles = options.roles();
    MethodMeters meters = new MethodMeters(registry, method);
    Runnable anonymous = meters.counter(METER, DESCRIPTION, "reason", "anonymous");
    Runnable wrongRole = meters.counter(METER, DESCRIPTION, "reason", "role");
    return call -> {
      Principal caller = callers.current();
      if (caller == null) {
        anonymous.run();
        throw new CallRefusedException(401, "Log in to do this.");
      }
      if (roles.length > 0 && !hasAny(caller, roles)) {
        wrongRole.run();
        throw new CallRefusedException(403, "Your account lacks the role that this needs.");
      }
      return call.proceed();
    };
  }

  private boolean hasAny(Principal caller, String[] roles) {
    for (String role : roles) {
      if (callers.hasRole(caller, role)) {
        return true;
      }
    }
    return false;
  }
}
