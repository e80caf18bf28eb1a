package dev.garnish.time;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;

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
   */
  CompletableFuture<?> after(Duration delay);

  /** Runs what a waiting call does next, on a thread that may block. */
  void resume(Runnable call);
}
