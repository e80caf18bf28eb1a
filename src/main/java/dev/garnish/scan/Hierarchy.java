package dev.garnish.scan;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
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
    List<Class<?>> interfaces = new ArrayList<>();
    types.forEach(c -> addInterfaces(c, interfaces));
    types.addAll(interfaces);
    types.removeIf(c -> Proxy.isProxyClass(c) || libraries.contain(c));
    return List.copyOf(types);
  }

  /** Each goes ahead of those that it extends, whose default methods it may override. */
  private static void addInterfaces(Class<?> type, List<Class<?>> interfaces) {
    for (Class<?> implemented : type.getInterfaces()) {
      if (!interfaces.contains(implemented)) {
        int place = 0;
        while (place < interfaces.size() && !interfaces.get(place).isAssignableFrom(implemented)) {
          place++;
        }
        interfaces.add(place, implemented);
        addInterfaces(implemented, interfaces);
      }
    }
  }
}
