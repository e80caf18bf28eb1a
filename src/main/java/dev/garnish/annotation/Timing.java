package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Records each call in the timer {@code garnish.method.duration}, tagged {@code class}, {@code
 * method} and {@code exception}. Asynchronous results are timed to completion.
 *
 * <pre>
 * &#64;Timing(slow = "250ms")
 * Order order(long id) { … }
 * </pre>
 */
@Decoration(kind = Decoration.Kind.OBSERVER)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Timing {

  /** A call that takes longer than this, such as {@code "250ms"}, is logged as a warning. */
  String slow() default "";
}
