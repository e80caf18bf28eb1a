package dev.garnish.engine;

/**
 * Whether calls to a bean's method meet its layers.
 *
 * @param reason why they do not, or may not; empty if they do
 */
public record Reach(ReachStatus status, String reason) {
  public static final Reach INTERCEPTED = new Reach(ReachStatus.INTERCEPTED, "");

  public static final Reach EVERY_CALL = new Reach(ReachStatus.EVERY_CALL, "");
  public static final Reach EXPECTED =
      new Reach(ReachStatus.EXPECTED, "it is not made yet, and gets its layers when it is");

  public static Reach missed(String reason) {
    return new Reach(ReachStatus.MISSED, reason);
  }

  /** Whether the method's layers belong in the table. */
  boolean runsLayers() {
    return status == ReachStatus.EVERY_CALL
        || status == ReachStatus.INTERCEPTED
        || status == ReachStatus.EXPECTED
        || status == ReachStatus.PARTLY;
  }

  /** Whether a call could get past a protection on the method. */
  boolean isGap() {
    return status == ReachStatus.UNKNOWN
        || status == ReachStatus.PARTLY
        || status == ReachStatus.MISSED;
  }

  /** Whether its bean is not made yet, and may be intercepted once it is. */
  boolean awaitsBean() {
    return status == ReachStatus.EXPECTED || status == ReachStatus.UNKNOWN;
  }
}
