package dev.garnish.builtin.memoize;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.MethodMeters;
import io.micrometer.core.instrument.MeterRegistry;
import java.security.Principal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Runs {@link Memoize}. */
public final class MemoizeDecorator implements Decorator<Memoize> {
  private final Supplier<? extends @Nullable Principal> caller;
  private final MeterRegistry registry;

  public MemoizeDecorator(Supplier<? extends @Nullable Principal> caller, MeterRegistry registry) {
    this.caller = caller;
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
    Caffeine<Object, Object> cache = Caffeine.newBuilder().maximumSize(options.maxSize());
    Durations.parse("ttl", options.ttl()).ifPresent(cache::expireAfterWrite);
    Supplier<@Nullable Object> owner =
        method.isDecoratedWith(LoginCheck.class) ? this::callerKey : () -> null;
    return new MemoizeLayer(cache.build(), owner, new MethodMeters(registry, method));
  }

  private @Nullable Object callerKey() {
    Principal principal = caller.get();
    return principal != null && StringUtils.hasLength(principal.getName())
        ? principal.getName()
        : principal;
  }
}
