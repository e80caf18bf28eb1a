package dev.garnish.settings;

import java.util.List;

/**
 * A method as selectors see it.
 *
 * @param names {@code class.method} for its class and for each supertype that declares it
 */
public record Subject(List<String> names, List<DeclaredRoute> routes) {

  /** Spells a method as patterns are matched: with a dot before nested classes and the method. */
  public static String nameOf(Class<?> type, String method) {
    return type.getName().replace('$', '.') + "." + method;
  }
}
