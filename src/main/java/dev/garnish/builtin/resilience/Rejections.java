package dev.garnish.builtin.resilience;

import dev.garnish.CallRefusedException;
import dev.garnish.builtin.MethodMeters;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Makes one limit's refusals, and counts them in the registry and in a meter. */
public final class Rejections {
  private final Runnable rejected;
  private final int status;
  private final String reason;

  public Rejections(MethodMeters meters, String decorator, int status, String reason) {
    this.status = status;
    this.reason = reason;
    this.rejected =
        meters.reportedCounter(
            "rejections",
            "garnish.limit.rejections",
            "Calls that a limit refused",
            "decorator",
            decorator);
  }

  public CallRefusedException refuse() {
    return counted(Map.of());
  }

  /** Tells the caller when to come back, rounded up to a second. */
  public CallRefusedException refuseFor(long nanos) {
    long seconds = TimeUnit.NANOSECONDS.toSeconds(Math.max(0, nanos - 1)) + 1;
    return counted(Map.of("Retry-After", Long.toString(seconds)));
  }

  private CallRefusedException counted(Map<String, String> headers) {
    rejected.run();
    return CallRefusedException.byLimit(status, reason, headers);
  }
}
