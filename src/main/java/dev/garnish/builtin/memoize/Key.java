package dev.garnish.builtin.memoize;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call's identity: the very object, the caller if that matters, and the arguments' content. */
final class Key {
  private final Object target;
  private final @Nullable Object caller;
  private final @Nullable Object[] arguments;
  private final int hash;

  Key(Object target, @Nullable Object caller, @Nullable Object[] arguments) {
    this.target = target;
    this.caller = caller;
    this.arguments = arguments;
    this.hash =
        31 * (31 * System.identityHashCode(target) + Objects.hashCode(caller))
            + Arrays.deepHashCode(arguments);
  }

  /** A key that stays the same when the caller, or the method, changes an array or collection. */
  Key frozen() {
    return new Key(target, caller, (Object[]) requireNonNull(copy(arguments)));
  }

  boolean isSingleUse() {
    return Stream.of(arguments).anyMatch(SingleUse::is);
  }

  private static @Nullable Object copy(@Nullable Object value) {
    if (value instanceof Object[] items) {
      return Stream.of(items).map(Key::copy).toArray();
    }
    if (value != null && value.getClass().isArray()) {
      int length = Array.getLength(value);
      Object copy = Array.newInstance(value.getClass().getComponentType(), length);
      System.arraycopy(value, 0, copy, 0, length);
      return copy;
    }
    if (value instanceof List<?> list) {
      return new ArrayList<>(list);
    }
    if (value instanceof Set<?> set) {
      return new HashSet<>(set);
    }
    return value instanceof Map<?, ?> map ? new HashMap<>(map) : value;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Two equal beans are still two beans.
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key
        && target == key.target
        && Objects.equals(caller, key.caller)
        && Arrays.deepEquals(arguments, key.arguments);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
