package dev.garnish.demo.cookbook;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.garnish.Call;
import dev.garnish.CallRefusedException;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.builtin.login.Callers;
import java.security.Principal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

@Component
record RepeatGuard(Callers callers) implements Decorator<SubmitOnce> {
  @Override
  public Layer decorate(SubmitOnce options, DecoratedMethod method) {
    Function<Call, @Nullable Object> form = method.expression(options.value());
    Cache<List<?>, Boolean> submitted =
        Caffeine.newBuilder()
            .ticker(() -> TimeUnit.MILLISECONDS.toNanos(method.clock().millis()))
            .expireAfterWrite(method.duration(options.within()))
            .build();
    return call -> {
      Principal caller = callers.current();
      List<?> key =
          Arrays.asList(caller == null ? null : callers.identity(caller), form.apply(call));
      if (submitted.asMap().putIfAbsent(key, true) != null) {
        throw new CallRefusedException(409, "This has been submitted already.");
      }
      return call.observe(
          (result, failure, nanos) ->
              AfterTransaction.run(
                  rolledBack -> {
                    if ((failure != null || rolledBack) && !timedOut(failure)) {
                      submitted.invalidate(key);
                    }
                  }));
    };
  }

  private static boolean timedOut(@Nullable Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(20)
        .anyMatch(one -> one instanceof CallRefusedException late && late.status() == 504);
  }
}
