package dev.garnish.call;

import java.lang.reflect.Method;

/**
 * A method as decorators and messages know it.
 *
 * @param type the class of the decorated object, never a proxy class
 * @param name that of the method, unless a function was given another
 */
public record MethodName(Class<?> type, String name, Method method) {
  @Override
  public String toString() {
    return type.getName() + "#" + name;
  }
}
