package dev.garnish.scan;

import java.lang.reflect.Proxy;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The types that can carry decorations for a class. */
final class Hierarchy {

  private Hierarchy() {}

  /** The class, its superclasses, then their interfaces, without those of libraries. */
  static List<Class<?>> of(Class<?> type, Libraries libraries) {
    Set<Class<?>> types = new LinkedHashSet<>();
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      types.add(c);
    }
    for (Class<?> c = type; c != null; c = c.getSuperclass()) {
      addInterfaces(c, types);
    }
    types.removeIf(c -> Proxy.isProxyClass(c) || libraries.contain(c));
    return List.copyOf(types);
  }

  private static void addInterfaces(Class<?> type, Set<Class<?>> types) {
    for (Class<?> implemented : type.getInterfaces()) {
      if (types.add(implemented)) {
        addInterfaces(implemented, types);
      }
    }
  }
}
