package dev.garnish.result;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Interrupts blocking work when a signal comes, and takes the interrupt back when the work ends.
 * Both happen under one lock, so an interrupt is either delivered before the end or never.
 */
final class Interruption {
  /** The innermost on each thread. */
  private static final ThreadLocal<@Nullable Interruption> CURRENT = new ThreadLocal<>();

  private final Thread thread = Thread.currentThread();

  @GuardedBy("this")
  private boolean ended;

  @GuardedBy("this")
  private boolean interruptedByOthers;

  @GuardedBy("this")
  private @Nullable Throwable reason;

  private Interruption() {}

  /** Throws the signal's value if that came before the work ended, however the work then ended. */
  @SuppressWarnings("FutureReturnValueIgnored") // Firing cannot fail.
  static @Nullable Object run(Results.Work work, CompletableFuture<Throwable> signal)
      throws Throwable {
    Interruption outer = CURRENT.get();
    Interruption own = new Interruption();
    CURRENT.set(own);
    signal.thenAccept(own::fire);
    Object result = null;
    Throwable failure = null;
    try {
      result = work.run();
    } catch (Throwable thrown) {
      failure = thrown;
    }
    CURRENT.set(outer);
    Throwable reason = own.end();
    if (reason != null) {
      if (outer != null && outer.hasFired()) {
        Thread.currentThread().interrupt(); // The one flag stood for both.
      }
      if (result instanceof Future<?> unwanted) {
        unwanted.cancel(true);
      }
      throw reason;
    }
    if (failure != null) {
      throw failure;
    }
    return result;
  }

  private synchronized void fire(Throwable given) {
    if (!ended) {
      reason = given;
      interruptedByOthers = thread.isInterrupted();
      thread.interrupt();
    }
  }

  private synchronized boolean hasFired() {
    return reason != null;
  }

  private synchronized @Nullable Throwable end() {
    ended = true;
    if (reason != null && !interruptedByOthers) {
      Thread.interrupted();
    }
    return reason;
  }
}
