package dev.garnish.demo.quote;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.stereotype.Component;

/** Runs {@link Faulty}. */
@Component
class FaultInjector implements Decorator<Faulty> {
  @Override
  public void check(Faulty options) {
    if (options.every() < 1 || options.millis() < 0) {
      throw new IllegalArgumentException("every must be at least 1, and millis at least 0.");
    }
  }

  @Override
  public Layer decorate(Faulty options, DecoratedMethod method) {
    AtomicLong calls = new AtomicLong();
    return call ->
        call.when(
            () ->
                new CompletableFuture<Long>()
                    .completeOnTimeout(
                        calls.incrementAndGet(), options.millis(), TimeUnit.MILLISECONDS),
            number -> {
              if (number % options.every() == 0) {
                throw new SupplierDown();
              }
              return call.proceed();
            });
  }
}
