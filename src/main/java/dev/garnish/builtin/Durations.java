package dev.garnish.builtin;

import java.time.Duration;
import java.util.Optional;
import org.springframework.boot.convert.DurationStyle;

/** Reads the durations that annotations can only hold as text. */
public final class Durations {
  private static final Duration LONGEST = Duration.ofDays(365);

  private Durations() {}

  /** Empty for blank text. As in Boot's properties, a bare number is milliseconds. */
  public static Optional<Duration> parse(String option, String text) {
    if (text.isBlank()) {
      return Optional.empty();
    }
    String complaint =
        "%s must be a duration above zero and up to 365d, such as 250ms or 10m, not '%s'."
            .formatted(option, text);
    Duration duration;
    try {
      duration = DurationStyle.detectAndParse(text.replace(" ", ""));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(complaint, e);
    }
    if (duration.isNegative() || duration.isZero() || duration.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(complaint);
    }
    return Optional.of(duration);
  }
}
