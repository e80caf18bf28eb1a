package dev.garnish;

import org.jspecify.annotations.Nullable;

/**
 * What runs around a method on each call, on many threads at once. The first one written is the
 * outermost: {@code @A @B void f()} runs as {@code a(b(f))}.
 */
@FunctionalInterface
public interface Layer {

  /** Proceeds never, once or many times, and returns what the caller gets. */
  @Nullable Object around(Call call) throws Throwable;
}
