package dev.garnish;

/**
 * Thrown by a layer that will not let a call through. Over HTTP it becomes a problem detail, even
 * if the application has a catch-all exception handler.
 */
public final class CallRefusedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  /**
   * Creates a refusal.
   *
   * @param status the HTTP status, from 400 to 599
   * @param reason shown to the caller
   */
  public CallRefusedException(int status, String reason) {
    super(reason);
    if (status < 400 || status > 599) {
      throw new IllegalArgumentException("A refusal's status is from 400 to 599, not " + status);
    }
    this.status = status;
  }

  public int status() {
    return status;
  }
}
