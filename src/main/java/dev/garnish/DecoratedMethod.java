package dev.garnish;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The method that a {@link Decorator} is asked to wrap, and its line in the registry. */
public interface DecoratedMethod {

  /** The class of the decorated object, never a proxy class. */
  Class<?> type();

  /** The method's name. A decorated method reference keeps the name of the method it refers to. */
  String name();

  /** The most specific declaration of the method. */
  Method method();

  /** The parameters' names; empty if the class was compiled without {@code -parameters}. */
  Optional<List<String>> parameterNames();

  /**
   * Whether that decorator is in this method's stack, on or off. A layer that asks is built again
   * when the answer changes.
   */
  boolean isDecoratedWith(Class<? extends Annotation> decoration);

  /** Shows a live value beside this layer in the registry. */
  void report(String name, Supplier<?> value);

  /** Runs the action whenever this layer goes off or comes on. */
  void whenSwitched(Runnable action);

  /**
   * Runs the action each time that this layer comes on, before any call meets it. A layer that was
   * built for a change that is then refused never comes on.
   *
   * @since 0.3.0
   */
  default void whenOn(Runnable action) {}

  /**
   * Runs the action each time that this layer is switched off, removed or replaced. Its replacement
   * is on by then, and calls that met it may still be running.
   *
   * @since 0.3.0
   */
  default void whenOff(Runnable action) {}

  /**
   * Logs a warning and lists it in the registry, once however often it is repeated. Given at
   * start-up, it is fatal under {@code garnish.strict}.
   */
  void warn(String message);

  /**
   * Turns what a placeholder such as {@code ${hook.secret}} put into this layer's options back into
   * the placeholder. Use it on any text that quotes an option to a caller.
   *
   * @since 0.2.0
   */
  default String asWritten(String text) {
    return text;
  }

  /**
   * State that outlives a change of options: each layer built for this use gets the same object.
   * Change it in calls and not in {@link Decorator#decorate}, which also runs for a change that is
   * then refused.
   *
   * @since 0.2.0
   */
  default <S> S state(Class<S> type, Supplier<? extends S> initial) {
    return initial.get();
  }
}
