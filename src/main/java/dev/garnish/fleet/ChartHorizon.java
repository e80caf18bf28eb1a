package dev.garnish.fleet;

import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides how far the fleet's history goes, so that no step is shown before its requests are in.
 * After an outage the instances reconnect one by one, and the history waits for them.
 */
final class ChartHorizon {
  /** How long a request takes to reach the ledger. */
  private static final long SETTLING_MILLIS = 3000;

  /** How long an instance that is back takes to hand in what it has kept. */
  private static final long HANDING_IN_MILLIS = 4000;

  private Board.@Nullable Turn previous;

  /** The last turn before the outage, while the history waits. */
  private Board.@Nullable Turn beforeOutage;

  private long waitUntil;

  /** Notes a turn that was not this instance's to keep the ledger. */
  void skip(Board.Turn turn) {
    previous = turn;
    beforeOutage = null;
  }

  /** The time up to which the history is complete. The instances are read only while it waits. */
  long advance(Board.Turn turn, Supplier<Collection<Presence>> instances) {
    if (turn.now() > waitUntil) {
      beforeOutage = null;
    }
    if (beforeOutage == null && previous != null && turn.now() - previous.now() > SETTLING_MILLIS) {
      beforeOutage = previous;
      waitUntil = turn.now() + Publisher.RECONNECT_PATIENCE.toMillis();
    }
    previous = turn;
    if (beforeOutage == null) {
      return turn.now() - SETTLING_MILLIS;
    }
    long back =
        instances.get().stream()
            .filter(one -> turn.now() - one.heardAt() < SETTLING_MILLIS)
            .count();
    if (back >= beforeOutage.instances()) {
      waitUntil = Math.min(waitUntil, turn.now() + HANDING_IN_MILLIS);
    }
    return beforeOutage.now() - SETTLING_MILLIS;
  }
}
