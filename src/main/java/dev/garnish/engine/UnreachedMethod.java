package dev.garnish.engine;

import dev.garnish.settings.Names;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Subject;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A method or route that settings can name, but whose calls do not all meet a chain today.
 *
 * @param owner its class; empty for a route that no bean of the application handles
 */
record UnreachedMethod(String owner, String name, Subject subject, Reach reach) {

  /** A line for each class and reason, or for each route if routes are what was asked for. */
  static List<String> describe(List<UnreachedMethod> methods, Selector selector) {
    Map<List<String>, Set<String>> groups = new LinkedHashMap<>();
    for (UnreachedMethod method : methods) {
      String place =
          selector instanceof Selector.ByRoute
              ? Names.some(method.subject.routes(), 3)
                  + (method.owner.isEmpty() ? "" : " at " + method.owner + "#")
              : method.owner + "#";
      groups
          .computeIfAbsent(List.of(place, method.reach.reason()), key -> new HashSet<>())
          .add(method.name);
    }
    return groups.entrySet().stream()
        .map(
            group ->
                "%s%s (%s)"
                    .formatted(
                        group.getKey().get(0),
                        Names.some(group.getValue(), 3),
                        group.getKey().get(1)))
        .sorted()
        .toList();
  }

  @Override
  public String toString() {
    return owner.isEmpty() ? Names.some(subject.routes(), 3) : owner + "#" + name;
  }
}
