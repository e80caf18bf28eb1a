package dev.garnish.call;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;

/** What lies beneath a method's layers. */
public interface Body {

  Object target();

  @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable;

  /** The rest of a Spring proxy's advice, then the method, for layers that proceed once at most. */
  final class SinglePass implements Body {
    private final ProxyMethodInvocation invocation;
    private boolean used;

    SinglePass(ProxyMethodInvocation invocation) {
      this.invocation = invocation;
    }

    @Override
    public Object target() {
      return requireNonNull(invocation.getThis());
    }

    @Override
    public @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable {
      if (used) {
        throw new IllegalStateException("A login check or a route proceeds once.");
      }
      used = true;
      invocation.setArguments(arguments);
      return invocation.proceed();
    }
  }

  /** The same, for layers that may proceed many times. */
  record Repeatable(ProxyMethodInvocation invocation) implements Body {

    @Override
    public Object target() {
      return requireNonNull(invocation.getThis());
    }

    /** An invocation can proceed once, so each pass takes a clone and meets every inner advice. */
    @Override
    public @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable {
      return invocation.invocableClone(arguments).proceed();
    }
  }
}
