package dev.garnish.builtin.memoize;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.MethodMeters;
import dev.garnish.builtin.login.Callers;
import io.micrometer.core.instrument.MeterRegistry;
import java.security.Principal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs {@link Memoize}. */
public final class MemoizeDecorator implements Decorator<Memoize> {
  private static final Object EVERYONE = new Object();

  private final Callers callers;
  private final MethodSecurity security;
  private final MeterRegistry registry;

  public MemoizeDecorator(Callers callers, MethodSecurity security, MeterRegistry registry) {
    this.callers = callers;
    this.security = security;
    this.registry = registry;
  }

  @Override
  public void check(Memoize options) {
    if (options.maxSize() < 1) {
      throw new IllegalArgumentException(
          "max-size must be at least 1, not " + options.maxSize() + ".");
    }
    Durations.parse("ttl", options.ttl());
  }

  @Override
  public Layer decorate(Memoize options, DecoratedMethod method) {
    SingleUse.refuse(method.method());
    ArgumentCopies.warnOfDeclaredTypes(method);
    Caffeine<Object, Object> cache = Caffeine.newBuilder().maximumSize(options.maxSize());
    Durations.parse("ttl", options.ttl(), method).ifPresent(cache::expireAfterWrite);
    Supplier<@Nullable Object> owner =
        security.guards(method) || method.isDecoratedWith(LoginCheck.class)
            ? this::callerKey
            : () -> EVERYONE;
    return new MemoizeLayer(cache.build(), owner, new MethodMeters(registry, method));
  }

  private @Nullable Object callerKey() {
    Principal principal = callers.current();
    return principal == null ? null : callers.identity(principal);
  }
}
