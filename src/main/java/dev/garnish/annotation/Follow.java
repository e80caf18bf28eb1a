package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Records a call as the child of the {@link Capture}d one that is running on its thread, or on one
 * that handed it the work with its context. At other times it records nothing.
 *
 * <pre>
 * &#64;Follow
 * Order order(long id) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration(
    kind = Decoration.Kind.OBSERVER,
    heeds = {Logging.class, Capture.class})
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Follow {

  /** Names to mask besides the usual ones, and those that {@link Logging} masks on this method. */
  @Decoration.AddsUp
  String[] mask() default {};

  /** False hides the arguments, here and beneath, as it does on this method's {@link Logging}. */
  @Decoration.AddsUp
  boolean arguments() default true;

  /** False hides the result, here and beneath, as it does on this method's {@link Logging}. */
  @Decoration.AddsUp
  boolean result() default true;
}
