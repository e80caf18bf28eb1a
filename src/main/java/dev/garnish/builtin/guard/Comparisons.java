package dev.garnish.builtin.guard;

import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.util.Date;
import java.util.List;
import org.springframework.expression.spel.SpelNode;
import org.springframework.util.ClassUtils;

/**
 * Refuses a comparison of types that are never equal. SpEL converts neither, so {@code !=} would
 * always hold.
 */
final class Comparisons {
  private Comparisons() {}

  static void check(SpelNode comparison, Class<?> first, Class<?> second) {
    Class<?> left = family(first);
    Class<?> right = family(second);
    if (left.isAssignableFrom(right)
        || right.isAssignableFrom(left)
        || mayShareSubclass(left, right)
        || mayShareSubclass(right, left)) {
      return;
    }
    throw new IllegalArgumentException(
        "'%s' compares %s with %s, which are never equal. %s"
            .formatted(
                comparison.toStringAST(),
                first.getSimpleName(),
                second.getSimpleName(),
                remedy(List.of(left, right))));
  }

  /** SpEL compares any two numbers, and any two texts. */
  private static Class<?> family(Class<?> type) {
    Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type);
    if (Number.class.isAssignableFrom(boxed)) {
      return Integer.class;
    }
    if (Date.class.isAssignableFrom(boxed)) {
      return Date.class;
    }
    return CharSequence.class.isAssignableFrom(boxed) ? String.class : boxed;
  }

  /** Serializable stands for a value whose type is not worked out. */
  private static boolean mayShareSubclass(Class<?> face, Class<?> other) {
    return face == Serializable.class
        || (face.isInterface() && !Modifier.isFinal(other.getModifiers()));
  }

  private static String remedy(List<Class<?>> types) {
    if (types.stream().anyMatch(Class::isEnum)) {
      return "Compare the enum's name: #status.name() != 'DELETED'.";
    }
    if (types.contains(Character.class)) {
      return "Compare it with a character: #c != 'x'.charAt(0).";
    }
    return "Write text in quotes and a number without; turn any other value into text with '' +"
        + " #value.";
  }
}
