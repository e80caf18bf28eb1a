package dev.garnish.engine;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * What an audit found.
 *
 * @param errors stop start-up, or refuse the change
 * @param warnings do so under {@code garnish.strict}
 * @param notes never do: they are about settings that are right, and do nothing at present
 */
record Findings(Set<String> errors, Set<String> warnings, Set<String> notes) {
  Findings() {
    this(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
  }
}
