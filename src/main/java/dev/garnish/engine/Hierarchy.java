package dev.garnish.engine;

import java.lang.reflect.Proxy;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The types that can carry decorations for a class. */
final class Hierarchy {

  /** Never annotated with decorators, and not to be caught by a wide pattern. */
  private static final Pattern LIBRARY =
      Pattern.compile(
          "(java|javax|jakarta|jdk|sun|com\\.sun|org\\.apache|org\\.hibernate|com\\.zaxxer"
              + "|io\\.micrometer|io\\.prometheus|io\\.lettuce|reactor|com\\.fasterxml|tools\\.jackson"
              + "|org\\.springframework(?!\\.samples))\\.");

  private Hierarchy() {}

  /** The class, its superclasses, then their interfaces, without those of libraries. */
  static List<Class<?>> of(Class<?> type) {
    Set<Class<?>> types = new LinkedHashSet<>();
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      types.add(c);
    }
    List.copyOf(types).forEach(c -> addInterfaces(c, types));
    return types.stream().filter(c -> !isLibrary(c) && !Proxy.isProxyClass(c)).toList();
  }

  private static void addInterfaces(Class<?> type, Set<Class<?>> types) {
    for (Class<?> implemented : type.getInterfaces()) {
      if (types.add(implemented)) {
        addInterfaces(implemented, types);
      }
    }
  }

  static boolean isLibrary(Class<?> type) {
    return LIBRARY.matcher(type.getName()).lookingAt();
  }
}
