package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Keeps a method's recent calls in memory, as masked text, with the {@link Follow}ed calls beneath
 * them, samples of their stacks, and their statements and remote calls. Switching it off forgets
 * them.
 *
 * <pre>
 * &#64;Capture(slowerThan = "500ms")
 * Order order(long id) { … }
 * </pre>
 *
 * @since 0.2.0
 */
@Decoration(
    kind = Decoration.Kind.OBSERVER,
    heeds = {Logging.class, Follow.class})
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Capture {

  /** How many calls to keep; up to 1,000. */
  int keep() default 20;

  /** Keeps only calls that take longer. */
  String slowerThan() default "";

  /** Keeps only calls that fail. */
  boolean failuresOnly() default false;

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
