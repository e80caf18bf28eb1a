package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Makes each call a Micrometer observation, and so a span in the application's tracer.
 *
 * <pre>
 * &#64;Tracing("load order")
 * Order order(long id) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration(kind = Decoration.Kind.OBSERVER)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Tracing {

  /** The span's name. Without it, the class and method. */
  String value() default "";
}
