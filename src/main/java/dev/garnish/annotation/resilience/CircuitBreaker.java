package dev.garnish.annotation.resilience;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Stops calling a method that keeps failing, and refuses with status 503 and {@code Retry-After}.
 * After a while, one trial call decides whether to go on.
 *
 * <pre>
 * &#64;CircuitBreaker(openFor = "10s", except = UnknownItem.class)
 * Price price(String item) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration(limit = true)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface CircuitBreaker {

  /** The percentage of failures, in a full window, at which it opens. */
  int failureRate() default 50;

  /** How many of the latest calls are counted; up to 10,000. */
  int window() default 20;

  /** How long it refuses before each trial. */
  String openFor() default "30s";

  /** The failures not to count, such as those that are the caller's fault. */
  Class<? extends Throwable>[] except() default {};
}
