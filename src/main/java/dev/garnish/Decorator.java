package dev.garnish;

import java.lang.annotation.Annotation;

/**
 * Turns one use of a {@link Decoration} annotation into a {@link Layer}. Declare it as a bean whose
 * type names the annotation.
 *
 * @param <A> the annotation
 */
@FunctionalInterface
public interface Decorator<A extends Annotation> {

  /**
   * Runs once for each use, before any call, and again only when that use's options change. Do the
   * slow work here and keep state in the returned layer.
   *
   * @param options the annotation, with settings already applied
   * @throws RuntimeException to stop start-up, or refuse a live change, with its message
   */
  Layer decorate(A options, DecoratedMethod method);

  /**
   * Throws if the options are wrong for any method at all. Unlike {@link #decorate}, this also sees
   * configured values that no method uses yet.
   */
  default void check(A options) {}

  /**
   * Whether a change of options lets more through, or shows more. Garnish warns, naming the method,
   * when settings make such a change to the options in the source, or an edit to those in force. By
   * default, any change to a protection does.
   *
   * @since 0.2.0
   */
  default boolean weakens(A before, A after) {
    return before.annotationType().getAnnotation(Decoration.class).kind()
        == Decoration.Kind.PROTECTION;
  }
}
