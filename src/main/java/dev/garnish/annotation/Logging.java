package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Logs one line for each call on the decorated class's logger: label, arguments, result or failure,
 * and duration. Secrets are masked and long values cut.
 *
 * <pre>
 * &#64;Logging(value = "pay", mask = "iban")
 * Receipt pay(String iban, long cents) { … }
 * </pre>
 */
@Decoration(
    kind = Decoration.Kind.OBSERVER,
    heeds = {Capture.class, Follow.class})
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Logging {

  /** A label to start the line with. */
  String value() default "";

  Level level() default Level.INFO;

  boolean arguments() default true;

  boolean result() default true;

  /**
   * Names to mask besides the usual ones, such as password and token. They are masked beneath this
   * method too.
   */
  @Decoration.AddsUp
  String[] mask() default {};

  /** False leaves the layer in place, off, for an operator to switch on. */
  boolean enabled() default true;

  /** The level of the line. The class's logger must allow it too. */
  enum Level {
    TRACE,
    DEBUG,
    INFO,
    WARN,
    ERROR,
    OFF
  }
}
