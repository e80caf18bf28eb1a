package dev.garnish.annotation.resilience;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Ends a slow call with status 504. It interrupts a blocking method on its own thread, and cancels
 * a later result.
 *
 * <pre>
 * &#64;Timeout("2s")
 * Price price(String item) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration(limit = true)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Timeout {

  /** How long a call may take. */
  String value();
}
