package dev.garnish;

import org.jspecify.annotations.Nullable;

/**
 * Says what to show of a type of your own wherever Garnish writes a value, as in a log line.
 * Declare it as a bean whose type names yours:
 *
 * <pre>
 * &#64;Bean Renderer&lt;Order&gt; orders() {
 *   return order -&gt; Map.of("id", order.id(), "lines", order.lineCount());
 * }
 * </pre>
 *
 * <p>What it returns is masked and cut as any value is. It runs during the call, so it must be
 * quick and load nothing.
 *
 * @param <T> the type; its subtypes are rendered so too
 * @since 0.2.0
 */
@FunctionalInterface
public interface Renderer<T> {
  /** Returns a map of names and values, or any one value. */
  @Nullable Object show(T value);
}
