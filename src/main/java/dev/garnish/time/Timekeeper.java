package dev.garnish.time;

import dev.garnish.CallRefusedException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;

/** The one clock that Garnish goes by. A test can put a bean of its own in its place. */
public interface Timekeeper extends InstantSource {
  @Override
  default Instant instant() {
    return Instant.now();
  }

  /** As {@link System#nanoTime}. */
  long nanos();

  /**
   * Completes after the delay, on a thread that may block. Cancel it when it is no longer wanted.
   * It fails if the application stops first.
   */
  CompletableFuture<?> after(Duration delay);

  /**
   * Runs an action that ends the signal, unless that has ended before the delay is over. Calls that
   * are waiting for a thread do not hold this up.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The actions only complete futures.
  default void expire(CompletableFuture<?> signal, Duration delay, Runnable action) {
    CompletableFuture<?> due = after(delay);
    due.thenRun(action);
    signal.whenComplete((value, failure) -> due.cancel(false));
  }

  /** Fails the signal if the application stops before it has ended. */
  default void failAtStop(CompletableFuture<?> signal) {}

  /**
   * Runs what a waiting call does next, on a thread that may block.
   *
   * @throws RejectedExecutionException if too many calls are waiting, or the application has
   *     stopped
   */
  void resume(Runnable call);

  /**
   * Runs an action that completes the signal. That may go on to run the call, so it happens
   * elsewhere, unless the call's own thread is waiting. If it cannot, the signal fails and this
   * returns false.
   */
  default boolean wake(CompletableFuture<?> signal, Runnable action) {
    try {
      if (BlockedThreads.waitFor(signal)) {
        action.run();
      } else {
        resume(action);
      }
      return true;
    } catch (RejectedExecutionException e) {
      signal.completeExceptionally(
          CallRefusedException.byLimit(503, "The call cannot go on: " + e.getMessage(), Map.of()));
      return false;
    }
  }
}
