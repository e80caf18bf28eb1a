package dev.garnish.settings;

/** An override that is well formed but cannot be granted, with the HTTP status that says why. */
public final class OverrideException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  public OverrideException(int status, String message) {
    super(message);
    this.status = status;
  }

  public int status() {
    return status;
  }
}
