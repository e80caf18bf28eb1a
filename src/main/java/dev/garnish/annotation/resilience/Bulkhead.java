package dev.garnish.annotation.resilience;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Limits how many calls run at once, and refuses the rest with status 503.
 *
 * <pre>
 * &#64;Bulkhead(value = 8, maxWait = "50ms")
 * Price price(String item) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration(limit = true)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Bulkhead {

  /** The most calls in flight. Zero refuses every call. */
  int value();

  /** How long a call may wait for its turn. Without it, not at all. */
  String maxWait() default "";

  /**
   * How many calls may wait at once; up to 100,000.
   *
   * @since 0.3.0
   */
  int maxWaiting() default 10_000;

  /**
   * True refuses nothing, and only counts what it would have refused.
   *
   * @since 0.3.0
   */
  boolean dryRun() default false;
}
