package dev.garnish.builtin.ratelimit;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.builtin.MethodMeters;
import dev.garnish.builtin.resilience.Rejections;
import dev.garnish.time.Timekeeper;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs {@link RateLimit}. */
public final class RateLimitDecorator implements Decorator<RateLimit>, AutoCloseable {
  private static final CompletableFuture<Boolean> ADMITTED =
      CompletableFuture.completedFuture(true);

  private final CallerKeys keys;
  private final @Nullable FleetAllowances fleet;
  private final Timekeeper time;
  private final MeterRegistry registry;

  /** Without a fleet, no limit can be shared. */
  public RateLimitDecorator(
      CallerKeys keys, @Nullable FleetAllowances fleet, Timekeeper time, MeterRegistry registry) {
    this.keys = keys;
    this.fleet = fleet;
    this.time = time;
    this.registry = registry;
  }

  @Override
  public void check(RateLimit options) {
    Rate.parse(options.value());
    if (options.shared() && fleet == null) {
      throw new IllegalArgumentException("shared needs garnish.store=redis.");
    }
  }

  @Override
  public Layer decorate(RateLimit options, DecoratedMethod method) {
    Rate rate = Rate.parse(options.value());
    Supplier<@Nullable Object> caller = keys.per(options.per());
    Rejections rejections =
        new Rejections(
            new MethodMeters(registry, method),
            "rate-limit",
            429,
            "Too many calls. Try again later.");
    Allowances allowances = method.state(Allowances.class, () -> new Allowances(time));
    method.whenOn(() -> allowances.keepFor(rate.period()));
    boolean common = options.per() == RateLimit.Per.METHOD;
    if (common) {
      method.report("left", () -> allowances.of(null).left(rate));
    } else {
      method.report("callers", allowances::keys);
    }
    FleetAllowances shared = options.shared() ? fleet : null;
    if (shared != null) {
      method.report("sharing", shared::isReachable);
    }
    String name =
        method.type().getName()
            + "#"
            + method.name()
            + Arrays.toString(method.method().getParameterTypes());
    return call -> {
      Object key = common ? null : call.once(caller); // Now, on the caller's thread.
      if (key == null && !common) {
        method.warn(
            "cannot tell who is calling outside a request, as under @Async, so such calls share one"
                + " allowance.");
      }
      return call.when(
          () -> {
            // Also for a shared limit, so that it is up to date when Redis goes away.
            Allowances.Allowance own = allowances.of(key);
            long wait = own.take(rate);
            if (wait > 0) {
              return CompletableFuture.failedFuture(rejections.refuseFor(wait));
            }
            return shared == null
                ? ADMITTED
                : shared
                    .take(name + " " + key, rate)
                    .thenApply(
                        longer -> {
                          if (longer > 0) {
                            own.giveBack();
                            throw rejections.refuseFor(longer);
                          }
                          return true;
                        });
          },
          admitted -> call.proceed());
    };
  }

  @Override
  public void close() {
    if (fleet != null) {
      fleet.close();
    }
  }
}
