package dev.garnish.scan;

import java.lang.reflect.Proxy;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The types that can carry decorations for a class. */
public final class Hierarchy {

  /** Never annotated with decorators, and not to be caught by a wide pattern. */
  private static final List<String> LIBRARIES =
      List.of(
          "java.",
          "org.springframework.",
          "javax.",
          "jakarta.",
          "jdk.",
          "sun.",
          "com.sun.",
          "org.apache.",
          "org.hibernate.",
          "com.zaxxer.",
          "io.micrometer.",
          "io.prometheus.",
          "io.lettuce.",
          "reactor.",
          "com.fasterxml.",
          "tools.jackson.");

  private Hierarchy() {}

  /** The class, its superclasses, then their interfaces, without those of libraries. */
  public static List<Class<?>> of(Class<?> type) {
    Set<Class<?>> types = new LinkedHashSet<>();
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      types.add(c);
    }
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      addInterfaces(c, types);
    }
    types.removeIf(c -> isLibrary(c) || Proxy.isProxyClass(c));
    return List.copyOf(types);
  }

  private static void addInterfaces(Class<?> type, Set<Class<?>> types) {
    for (Class<?> implemented : type.getInterfaces()) {
      if (types.add(implemented)) {
        addInterfaces(implemented, types);
      }
    }
  }

  public static boolean isLibrary(Class<?> type) {
    String name = type.getName();
    for (String library : LIBRARIES) {
      if (name.startsWith(library)) {
        return !name.startsWith("org.springframework.samples");
      }
    }
    return false;
  }
}
