package dev.garnish.builtin.memoize;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call's identity: the very object, the caller if that matters, and the arguments' content. */
final class Key {
  private final Object target;
  private final Object caller;
  private final @Nullable Object[] arguments;
  private final int hash;

  /**
   * Takes over the array. The key stays the same when the caller, or the method, changes a
   * collection.
   */
  Key(Object target, Object caller, @Nullable Object[] arguments) {
    this.target = target;
    this.caller = caller;
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = ArgumentCopies.of(arguments[i]);
    }
    this.arguments = arguments;
    this.hash =
        31 * (31 * System.identityHashCode(target) + caller.hashCode())
            + Arrays.hashCode(arguments);
  }

  /** Each argument that is no container, and each item of those that are. */
  Stream<Object> leaves() {
    return Stream.of(arguments).flatMap(ArgumentCopies::leaves);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Two equal beans are still two beans.
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key
        && target == key.target
        && caller.equals(key.caller)
        && hasSameArguments(key);
  }

  boolean hasSameArguments(Key other) {
    return Arrays.equals(arguments, other.arguments);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
