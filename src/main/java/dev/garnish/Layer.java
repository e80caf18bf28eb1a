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

  /**
   * A layer that only hears how each call ends. It does what {@code call ->
   * call.observe(completion)} does, and costs less: for a blocking method Garnish needs to make no
   * {@link Call}. What the completion throws is reported once, and never reaches the caller.
   *
   * <pre>{@code
   * return new Layer.Observing((result, failure, nanos) -> timer.record(nanos, NANOSECONDS));
   * }</pre>
   *
   * @since 0.2.0
   */
  record Observing(Call.Completion completion) implements Layer {
    @Override
    public @Nullable Object around(Call call) throws Throwable {
      return call.observe(completion);
    }
  }
}
