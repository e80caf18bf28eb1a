package dev.garnish.engine;

/**
 * One thing that is amiss. Its message is the method, the problem and the remedy in a row, so that
 * findings which differ only in their method can share a line.
 *
 * @param method where it is; empty for a finding about settings or the application as a whole
 * @param problem starts with the space or colon that follows the method
 * @param remedy empty if there is none, or the problem already says it
 */
public record Finding(Level level, Kind kind, String method, String problem, String remedy) {

  /** What a finding does to start-up, or to a reload. */
  public enum Level {
    /** Stops start-up, or refuses the reload. */
    ERROR,
    /** Does so under {@code garnish.strict}. */
    WARNING,
    /** Never does: the settings are right, and perhaps not what was meant. */
    NOTE
  }

  /** What a finding is about. */
  public enum Kind {
    /** A rule, an option or the way that the application is set up. */
    SETTING,
    /** Calls that do not meet a method's layers. */
    REACH,
    /** What a decorator has said about its own layer. */
    LAYER
  }

  public static Finding ofSetting(Level level, String message) {
    return new Finding(level, Kind.SETTING, "", message, "");
  }

  static Finding ofReach(Level level, String message) {
    return new Finding(level, Kind.REACH, "", message, "");
  }

  String message() {
    return method + problem + (remedy.isEmpty() ? "" : " " + remedy);
  }
}
