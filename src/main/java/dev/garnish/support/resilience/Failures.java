package dev.garnish.support.resilience;

import dev.garnish.CallRefusedException;
import dev.garnish.context.Cancellations;
import dev.garnish.context.Causes;
import dev.garnish.context.Refusals;
import dev.garnish.context.Timeouts;
import java.util.Set;
import java.util.concurrent.TimeoutException;

/** The one place that says what a failure means, for retry, fallback and the limits. */
public final class Failures {
  private static final Set<String> DENIALS =
      Set.of(
          "org.springframework.security.access.AccessDeniedException",
          "org.springframework.security.core.AuthenticationException");

  /** The 4xx statuses that speak of the server, or of one behind it, and not of the request. */
  private static final Set<Integer> SERVERS_OWN = Set.of(408, 424, 429);

  private Failures() {}

  /**
   * Whether it is worth working around. False if the caller has cancelled or gone, and for a
   * refusal by a protection or by Spring Security, however it is wrapped.
   */
  public static boolean isFault(Throwable failure) {
    return !Cancellations.is(failure)
        && !Refusals.is(failure)
        && Causes.of(failure).noneMatch(Failures::isVerdict)
        && !HttpFailures.isOwnDenial(failure)
        && !Departures.caused(failure);
  }

  private static boolean isVerdict(Throwable failure) {
    if (failure instanceof CallRefusedException refusal) {
      return !refusal.isByLimit();
    }
    for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
      if (DENIALS.contains(type.getName())) {
        return true;
      }
    }
    return failure instanceof InterruptedException;
  }

  /** A timeout says that the method is unwell. Another limit's refusal says nothing about it. */
  public static boolean isAboutTheMethod(Throwable failure) {
    return isFault(failure) && (Timeouts.is(failure) || !(failure instanceof CallRefusedException));
  }

  public static boolean isCallersMistake(int status) {
    return status / 100 == 4 && !SERVERS_OWN.contains(status);
  }

  /**
   * A timeout's refusal also counts as the JDK's {@code TimeoutException}, which is what other
   * libraries throw.
   */
  public static boolean isInstance(Class<?> type, Throwable failure) {
    return type.isInstance(failure) || (type == TimeoutException.class && Timeouts.is(failure));
  }
}
