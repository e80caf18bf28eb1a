package dev.garnish.builtin.resilience;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** The time that retries and limits go by. A test can put a bean of its own in its place. */
public interface Timekeeper {
  /** As {@link System#nanoTime}. */
  long nanos();

  /**
   * Completes after the delay, on a thread that may block. Cancel it when it is no longer wanted.
   */
  CompletableFuture<?> after(Duration delay);

  /** Runs what a waiting call does next, on a thread that may block. */
  void resume(Runnable call);
}
