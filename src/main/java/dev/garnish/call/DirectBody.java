package dev.garnish.call;

import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/**
 * The body of one call that passes no proxy. Its caller gets whatever the method threw, also a
 * checked exception that it does not declare. A layer's undeclared one is wrapped, as a proxy
 * would.
 */
public abstract class DirectBody implements Body {
  private @Nullable Throwable thrown;

  /** Notes a failure of the method's own code, and returns it. */
  protected final Throwable own(Throwable failure) {
    thrown = failure;
    return failure;
  }

  @SuppressWarnings("ReferenceEquality")
  public final Throwable forCaller(Throwable failure, Method method) {
    boolean passes =
        failure == thrown
            || failure instanceof RuntimeException
            || failure instanceof Error
            || ReflectionUtils.declaresException(method, failure.getClass())
            || KotlinDetector.isKotlinType(method.getDeclaringClass());
    return passes ? failure : new UndeclaredThrowableException(failure);
  }
}
