package dev.garnish.annotation.resilience;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Calls the method again after a failure. The last failure itself reaches the caller. A
 * protection's refusal is never retried.
 *
 * <pre>
 * &#64;Retry(attempts = 4, on = IOException.class)
 * Price price(String item) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Retry {

  /** How many calls at most, the first included; up to 100. */
  int attempts() default 3;

  /** The first pause. It doubles each time, and chance takes up to half off each. */
  String delay() default "100ms";

  /** The longest pause. Without it, 30 seconds, or {@code delay} if that is longer. */
  String maxDelay() default "";

  /** The failures to retry. */
  Class<? extends Throwable>[] on() default Exception.class;

  /** The failures not to retry, even if {@link #on} covers them. */
  Class<? extends Throwable>[] except() default {};

  /**
   * A condition on {@code #result} and the arguments, such as {@code "#result == null"}, under
   * which a result is retried too. The caller gets the last result.
   *
   * @since 0.3.0
   */
  String when() default "";

  /**
   * Whether {@link #on} and {@link #except} also look at a failure's causes.
   *
   * @since 0.3.0
   */
  boolean causes() default false;

  /**
   * Whether to wait as long as a failure's {@code Retry-After} header says, and to give up at once
   * if that is longer than {@link #maxDelay}.
   *
   * @since 0.3.0
   */
  boolean retryAfter() default false;
}
