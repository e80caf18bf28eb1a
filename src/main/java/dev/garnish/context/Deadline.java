package dev.garnish.context;

import dev.garnish.time.Timekeeper;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/**
 * A signal for {@link dev.garnish.Call#until} that knows when it will come. Its value is the
 * caller's failure.
 */
public final class Deadline extends CompletableFuture<Throwable> {
  private final Timekeeper time;
  private final long dueNanos;
  private final boolean interrupts;
  private final Supplier<Throwable> failure;

  private Deadline(
      Timekeeper time, Duration limit, boolean interrupts, Supplier<Throwable> failure) {
    this.time = time;
    this.dueNanos = time.nanos() + limit.toNanos();
    this.interrupts = interrupts;
    this.failure = SingletonSupplier.of(failure);
  }

  /** The failure is asked for once at most. */
  public static Deadline start(
      Timekeeper time, Duration limit, boolean interrupts, Supplier<Throwable> failure) {
    Deadline deadline = new Deadline(time, limit, interrupts, failure);
    time.expire(deadline, limit, deadline::expire);
    return deadline;
  }

  /** Whether a signal is to interrupt blocking work. */
  public static boolean interrupts(CompletableFuture<Throwable> signal) {
    return !(signal instanceof Deadline deadline) || deadline.interrupts;
  }

  long nanosLeft() {
    return dueNanos - time.nanos();
  }

  /** The timer may be late, and a transaction or a retry must not slip through meanwhile. */
  void expireIfDue() {
    if (nanosLeft() <= 0) {
      expire();
    }
  }

  private void expire() {
    if (!isDone()) {
      complete(failure.get());
    }
  }
}
