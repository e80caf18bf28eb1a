package dev.garnish.builtin.resilience;

import dev.garnish.CallRefusedException;
import dev.garnish.builtin.MethodMeters;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** Makes one limit's refusals, and counts them in the registry and in a meter. */
public final class Rejections {
  private final Count count;
  private final Runnable meter;
  private final int status;
  private final String reason;

  private record Count(LongAdder total) {}

  public Rejections(MethodMeters meters, String decorator, int status, String reason) {
    this.status = status;
    this.reason = reason;
    this.count = meters.method().state(Count.class, () -> new Count(new LongAdder()));
    this.meter =
        meters.counter(
            "garnish.limit.rejections", "Calls that a limit refused", "decorator", decorator);
    meters.method().report("rejections", count.total()::sum);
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
    count.total().increment();
    meter.run();
    return CallRefusedException.byLimit(status, reason, headers);
  }
}
