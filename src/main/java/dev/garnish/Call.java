package dev.garnish;

import org.jspecify.annotations.Nullable;

/** One call on its way through a method's layers. */
public interface Call {

  /** The object whose method is called, without its decorators. */
  Object target();

  /** A copy of the arguments: change it and hand it to {@link #proceed(Object...)}. */
  @Nullable Object[] arguments();

  /** Runs the layers below this one and the method. */
  @Nullable Object proceed() throws Throwable;

  /** Runs the layers below this one and the method with other arguments. */
  @Nullable Object proceed(@Nullable Object... arguments) throws Throwable;

  /**
   * Proceeds and tells {@code completion} how the work ended. For a {@code CompletionStage}, {@code
   * Mono}, {@code Flux}, {@code Callable} or {@code DeferredResult} that is when the result
   * completes, possibly on another thread. Return what this method returns.
   */
  @Nullable Object observe(Completion completion) throws Throwable;

  /** Hears how a call ended. What it throws is reported once and never reaches the caller. */
  @FunctionalInterface
  interface Completion {

    /**
     * Called once for each call, or for each subscription to a {@code Mono} or {@code Flux}.
     *
     * @param result the value; null on failure and for a {@code Flux}
     * @param failure null on success; a {@code CancellationException} if the work was cancelled
     * @param nanos how long the work took
     */
    void completed(@Nullable Object result, @Nullable Throwable failure, long nanos);
  }
}
