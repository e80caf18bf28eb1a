package dev.garnish.call;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The body of a call whose attempts may run on several threads.
 *
 * @param kept what the layers have asked for once, by their places
 */
record RetriedBody(Body body, Map<Integer, Optional<?>> kept) implements Body {

  static Body of(Body body) {
    return body instanceof RetriedBody ? body : new RetriedBody(body, new ConcurrentHashMap<>());
  }

  @Override
  public Object target() {
    return body.target();
  }

  @Override
  public boolean isSuperCall() {
    return body.isSuperCall();
  }

  @Override
  public @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable {
    return body.invoke(arguments);
  }
}
