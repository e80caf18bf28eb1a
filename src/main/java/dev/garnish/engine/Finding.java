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
    SETTING(Integer.MAX_VALUE),
    /** Calls that do not meet a method's layers. */
    REACH(Integer.MAX_VALUE),
    /** Calls on {@code this} that go around what a pattern has attached. */
    SELF_CALL(1),
    /** What a proxy changes. */
    PROXY(3),
    /** What a decorator has said about its own layer. */
    LAYER(3);

    private final int ownLines;

    Kind(int ownLines) {
      this.ownLines = ownLines;
    }

    /** If more findings than this differ only in their method, they share one line. */
    int ownLines() {
      return ownLines;
    }
  }

  public static Finding ofSetting(Level level, String message) {
    return new Finding(level, Kind.SETTING, "", message, "");
  }

  static Finding ofReach(Level level, String message) {
    return new Finding(level, Kind.REACH, "", message, "");
  }

  Finding at(String otherMethod) {
    return new Finding(level, kind, otherMethod, problem, remedy);
  }

  String message() {
    return method + problem + (remedy.isEmpty() ? "" : " " + remedy);
  }
}
