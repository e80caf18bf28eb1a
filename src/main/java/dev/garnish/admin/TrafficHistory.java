package dev.garnish.admin;

import dev.garnish.time.Daemons;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The last five minutes of {@link Traffic}, so that the console's charts are full as it opens. */
public final class TrafficHistory implements AutoCloseable {
  private static final Duration STEP = Duration.ofSeconds(5);
  private static final int STEPS = 60;

  private final ScheduledExecutorService thread = Daemons.named("garnish-traffic");
  private final Deque<Traffic.Snapshot> snapshots = new ArrayDeque<>();
  private final Traffic traffic;

  /** The answer to {@code GET /actuator/routes/history}, oldest first. */
  public record History(List<Traffic.Snapshot> snapshots) implements OperationResponseBody {}

  public TrafficHistory(Traffic traffic) {
    this.traffic = traffic;
    sample();
    Daemons.repeat(thread, STEP, this::sample);
  }

  private synchronized void sample() {
    snapshots.add(now());
    if (snapshots.size() > STEPS + 1) {
      snapshots.remove();
    }
  }

  Traffic.Snapshot now() {
    return traffic.snapshot();
  }

  synchronized History history() {
    return new History(List.copyOf(snapshots));
  }

  @Override
  public void close() {
    Daemons.stop(thread);
  }
}
