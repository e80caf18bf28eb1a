package dev.garnish.context;

import java.util.concurrent.CancellationException;

/**
 * Tells a caller's giving up from a failure. A {@code CancellationException} that the method throws
 * for reasons of its own, such as a cancelled task that it waited for, is a failure like any other.
 */
public final class Cancellations {
  private static final String BY_CALLER = "The caller gave up";
  private static final String AFTER_ELEMENT = "The caller took some elements and left";

  private Cancellations() {}

  public static CancellationException byCaller() {
    return new CancellationException(BY_CALLER);
  }

  /** For a stream that had sent an element, as under {@code take(2)}. */
  public static CancellationException afterElement() {
    return new CancellationException(AFTER_ELEMENT);
  }

  /**
   * Ask on the thread that met the failure, since an interrupt is how a blocking call is cancelled.
   */
  public static boolean is(Throwable failure) {
    return failure instanceof InterruptedException
        || isAfterElement(failure)
        || (failure instanceof CancellationException
            && (BY_CALLER.equals(failure.getMessage()) || Thread.currentThread().isInterrupted()));
  }

  public static boolean isAfterElement(Throwable failure) {
    return failure instanceof CancellationException && AFTER_ELEMENT.equals(failure.getMessage());
  }
}
