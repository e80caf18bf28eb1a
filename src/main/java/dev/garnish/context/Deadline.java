package dev.garnish.context;

import dev.garnish.time.Timekeeper;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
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

  private volatile boolean committed;

  /** Suppressed by the failure of work that was late, but is done. */
  private static final class DoneLate extends Exception {
    private static final long serialVersionUID = 1L;

    DoneLate() {
      super(
          "The method committed a transaction and returned, but too late. It is not retried.",
          null,
          false,
          false);
    }
  }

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

  /** For work that has returned after its signal came. If it has committed, the failure says so. */
  public static void returnedLate(CompletableFuture<Throwable> signal, Throwable failure) {
    if (signal instanceof Deadline deadline && deadline.committed) {
      failure.addSuppressed(new DoneLate());
    }
  }

  /** Whether another attempt would commit the same again. */
  public static boolean wasDoneLate(Throwable failure) {
    return Stream.of(failure.getSuppressed()).anyMatch(DoneLate.class::isInstance);
  }

  void noteCommit() {
    committed = true;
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
