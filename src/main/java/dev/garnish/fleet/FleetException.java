package dev.garnish.fleet;

/** Says why figures or calls cannot be given for a scope. */
public final class FleetException extends RuntimeException {
  private final int status;

  FleetException(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  static FleetException unavailable(String reason) {
    return new FleetException(503, reason);
  }

  /** The HTTP status to answer with. */
  public int status() {
    return status;
  }
}
