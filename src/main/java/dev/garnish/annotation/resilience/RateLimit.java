package dev.garnish.annotation.resilience;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Refuses calls beyond a rate, with status 429 and {@code Retry-After}.
 *
 * <pre>
 * &#64;RateLimit(value = "10/1s", per = RateLimit.Per.CALLER)
 * Price price(String item) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration(limit = true)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface RateLimit {

  /**
   * Calls and a period, such as {@code "10/1s"}. That many may come at once, and they come back
   * evenly over the period.
   */
  String value();

  /** Who has an allowance of their own. */
  Per per() default Per.METHOD;

  /** Whether all instances share the allowance. Needs {@code garnish.store=redis}. */
  boolean shared() default false;

  /**
   * An expression over the arguments, such as {@code "#tenant"}. Each of its values has an
   * allowance of its own, for each caller if {@link #per} says so.
   *
   * @since 0.3.0
   */
  String key() default "";

  /**
   * True refuses nothing, and only counts what it would have refused.
   *
   * @since 0.3.0
   */
  boolean dryRun() default false;

  /** Who has an allowance of their own. */
  enum Per {
    /** Nobody: all calls share one. */
    METHOD,
    /** Each user. Callers who are not logged in go by their address. */
    CALLER,
    /** Each client address, as the servlet container gives it. */
    ADDRESS
  }
}
