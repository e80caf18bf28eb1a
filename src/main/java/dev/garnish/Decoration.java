package dev.garnish;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Marks an annotation as a decorator. One {@link Decorator} bean gives it its behaviour:
 *
 * <pre>
 * &#64;Decoration &#64;Retention(RUNTIME)
 * public &#64;interface Suffix { String value() default "!"; }
 *
 * &#64;Bean Decorator&lt;Suffix&gt; suffix() {
 *   return (options, method) -&gt; call -&gt; call.proceed() + options.value();
 * }
 * </pre>
 *
 * <p>Its name in settings is the annotation's name in kebab case, and its attributes are its
 * options. A boolean attribute called {@code enabled} is its switch.
 */
@Documented
@Retention(RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface Decoration {

  /** Decides what an operator may do to the decorator over HTTP. */
  Kind kind() default Kind.BEHAVIOUR;

  /** How much a decorator can change a call. */
  enum Kind {
    /**
     * Watches. The method runs once and its caller gets its own result or failure, whatever the
     * layer does. Can be switched, retuned and attached over HTTP.
     */
    OBSERVER,
    /** May change arguments or result. Can be switched over HTTP where it already is. */
    BEHAVIOUR,
    /** May refuse a call. Only configuration can touch it. */
    PROTECTION
  }
}
