package dev.garnish;

import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Decorates what is not a bean, as Python's {@code f = check(f)} does. Inject it. Each result has
 * layers of its own, follows the live settings, and leaves the registry when it is discarded.
 *
 * <pre>
 * Function&lt;Integer, Long&gt; cube = garnish.function(Maths::cube).with(Timing.class).build();
 * </pre>
 */
public interface Garnish {

  /** Wraps the object in the decorators that its class and methods are annotated with. */
  <T> T decorate(T object);

  <R> Stack<Supplier<R>> supplier(SupplierReference<R> supplier);

  <T, R> Stack<Function<T, R>> function(FunctionReference<T, R> function);

  <T, U, R> Stack<BiFunction<T, U, R>> biFunction(BiFunctionReference<T, U, R> function);

  /** Gives back what was decorated, as Python's {@code __wrapped__}; anything else unchanged. */
  <T> T unwrap(T decorated);

  /**
   * The decorators for one function, the first named outermost. Annotations on a referenced method
   * apply too, inside these.
   *
   * @param <F> the function's type
   */
  interface Stack<F> {

    default Stack<F> with(Class<? extends Annotation> decoration) {
      return with(decoration, Map.of());
    }

    /** Adds a decorator, with options named as the annotation's attributes. */
    Stack<F> with(Class<? extends Annotation> decoration, Map<String, ?> options);

    /** Names the function for logs, meters and rules. Otherwise it keeps its method's name. */
    Stack<F> named(String name);

    F build();
  }

  /** A supplier whose origin can be read, which Java allows only for serializable lambdas. */
  @FunctionalInterface
  interface SupplierReference<R> extends Supplier<R>, Serializable {}

  /** A function whose origin can be read. */
  @FunctionalInterface
  interface FunctionReference<T, R> extends Function<T, R>, Serializable {}

  /** A two-argument function whose origin can be read. */
  @FunctionalInterface
  interface BiFunctionReference<T, U, R> extends BiFunction<T, U, R>, Serializable {}
}
