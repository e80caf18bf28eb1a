package dev.garnish;

import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Thrown by a layer that will not let a call through. Over HTTP it becomes a problem detail or an
 * error page, even if the application has a catch-all exception handler. One that names this class
 * comes first.
 */
public final class CallRefusedException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final Pattern HEADER_NAME = Pattern.compile("[\\w-]+");
  private static final Pattern HEADER_VALUE = Pattern.compile("[ -~]*");

  private final int status;
  private final boolean byLimit;

  /** Null in one that 0.1.0 serialized. */
  private final @Nullable Map<String, String> headers;

  /**
   * Creates a refusal.
   *
   * @param status the HTTP status, from 400 to 599
   * @param reason shown to the caller
   */
  public CallRefusedException(int status, String reason) {
    this(status, reason, Map.of());
  }

  /**
   * Creates a refusal with headers for the response.
   *
   * @param headers in printable ASCII
   * @since 0.2.0
   */
  public CallRefusedException(int status, String reason, Map<String, String> headers) {
    this(status, reason, headers, false);
  }

  private CallRefusedException(
      int status, String reason, Map<String, String> headers, boolean byLimit) {
    super(reason);
    if (status < 400 || status > 599) {
      throw new IllegalArgumentException("A refusal's status is from 400 to 599, not " + status);
    }
    this.status = status;
    this.byLimit = byLimit;
    this.headers = Map.copyOf(headers);
    this.headers.forEach(
        (name, value) -> {
          if (!HEADER_NAME.matcher(name).matches() || !HEADER_VALUE.matcher(value).matches()) {
            throw new IllegalArgumentException(
                "A header's name is letters, digits and hyphens, and its value printable ASCII.");
          }
        });
  }

  /**
   * Creates a refusal that means "not now". Unlike any other, it may be retried or replaced by a
   * fallback.
   *
   * @since 0.2.0
   */
  public static CallRefusedException byLimit(
      int status, String reason, Map<String, String> headers) {
    return new CallRefusedException(status, reason, headers, true);
  }

  public int status() {
    return status;
  }

  /**
   * The headers for the response.
   *
   * @since 0.2.0
   */
  public Map<String, String> headers() {
    return headers == null ? Map.of() : headers;
  }

  /**
   * Whether {@link #byLimit} made it.
   *
   * @since 0.2.0
   */
  public boolean isByLimit() {
    return byLimit;
  }
}
