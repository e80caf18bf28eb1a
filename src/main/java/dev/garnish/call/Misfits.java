package dev.garnish.call;

import dev.garnish.result.Results;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;

/**
 * Names the layer that passes on a value of the wrong type, which would otherwise fail far from its
 * cause. {@link Chain#checked} does that for what a method returns at once.
 */
final class Misfits {
  /** Reflection widens each of these to any that follows it. */
  private static final List<Class<?>> WIDENING =
      List.of(
          Byte.class,
          Short.class,
          Character.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class);

  private Misfits() {}

  @SuppressWarnings("ReferenceEquality") // Only what the layer has replaced is its doing.
  static void checkArguments(
      BuiltLayer layer, @Nullable Object[] given, @Nullable Object[] changed) {
    for (int i = 0; i < changed.length; i++) {
      Object argument = changed[i];
      if (argument != given[i] && !fits(argument, layer.method(), i)) {
        throw new IllegalArgumentException(
            "%s proceeded with %s for parameter %d, which is a %s."
                .formatted(
                    layer,
                    nameOf(argument),
                    i + 1,
                    layer.method().getParameterTypes()[i].getTypeName()));
      }
    }
  }

  private static boolean fits(@Nullable Object argument, Method method, int position) {
    Class<?> type = method.getParameterTypes()[position];
    if (ClassUtils.isAssignableValue(type, argument)) {
      return true;
    }
    if (argument == null || KotlinDetector.isInlineClass(argument.getClass())) {
      return KotlinDetector.isKotlinType(method.getDeclaringClass());
    }
    int rank = WIDENING.indexOf(argument.getClass());
    return type.isPrimitive()
        ? rank >= 0
            && type != char.class
            && rank < WIDENING.indexOf(ClassUtils.resolvePrimitiveIfNecessary(type))
        : method.isVarArgs() && type.isArray() && argument instanceof Object[];
  }

  /**
   * For the value that a layer has put into a future or a publisher. A layer above may change it
   * back, and Spring MVC writes whatever it gets.
   */
  static void checkValue(Stage stage, @Nullable Object value) {
    BuiltLayer layer = stage.layer;
    Class<?> expected = layer.valueType();
    if (value == null
        || expected.isInstance(value)
        || layer.results().isLater(value)
        || (layer.method().getReturnType().isInstance(value) && !layer.results().suspends())
        || stage.layers.stream().limit(stage.index).anyMatch(BuiltLayer::maps)
        || Results.isHandler(layer.method())) {
      return;
    }
    throw new ClassCastException(
        "%s mapped the value to %s, but the method gives a %s."
            .formatted(layer, nameOf(value), expected.getName()));
  }

  private static String nameOf(@Nullable Object value) {
    return value == null ? "null" : "a " + value.getClass().getTypeName();
  }
}
