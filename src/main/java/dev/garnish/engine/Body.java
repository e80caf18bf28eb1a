package dev.garnish.engine;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;

/** What lies beneath a method's layers. */
interface Body {

  Object target();

  @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable;

  /** The rest of a Spring proxy's advice, then the method. */
  record Advised(ProxyMethodInvocation invocation) implements Body {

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
