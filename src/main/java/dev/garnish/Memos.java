package dev.garnish;

import org.jspecify.annotations.Nullable;

/**
 * Empties the caches of {@code @Memoize}, as Python's {@code cache_clear} does. Inject it.
 *
 * <pre>
 * memos.forget(Prices.class, "price", "tea");
 * </pre>
 *
 * <p>It forgets for every caller, on this instance alone. A computation that is under way does not
 * bring an entry back. Inside a transaction it forgets at once, and again when the transaction has
 * ended.
 *
 * @since 0.3.0
 */
public interface Memos {

  /**
   * Forgets what a method gave for these arguments.
   *
   * @param type the class that has the method, or a supertype
   * @throws IllegalArgumentException if there is no such method, or the arguments do not fit it
   */
  void forget(Class<?> type, String method, @Nullable Object... arguments);

  /**
   * Forgets all that the methods of this name gave.
   *
   * @param type the class that has the method, or a supertype
   * @throws IllegalArgumentException if there is no such method
   */
  void clear(Class<?> type, String method);
}
