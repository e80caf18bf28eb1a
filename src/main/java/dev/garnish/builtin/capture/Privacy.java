package dev.garnish.builtin.capture;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What is not to be seen of a call. It holds for the calls beneath too, which are often handed the
 * same values.
 */
record Privacy(Set<String> masks, boolean arguments, boolean result) {

  Privacy(String[] masks, boolean arguments, boolean result) {
    this(Set.copyOf(List.of(masks)), arguments, result);
  }

  Privacy and(Privacy other) {
    if (equals(other)) {
      return this;
    }
    Set<String> both = new HashSet<>(masks);
    both.addAll(other.masks);
    return new Privacy(both, arguments && other.arguments, result && other.result);
  }

  /** Whether a change from this to the other shows what this hides. */
  boolean isLoosenedBy(Privacy other) {
    return (other.arguments && !arguments) || (other.result && !result);
  }
}
