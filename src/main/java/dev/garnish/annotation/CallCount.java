package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Counts calls, failed ones too, in {@code garnish.method.calls} and in the registry.
 *
 * <pre>
 * &#64;CallCount
 * Order order(long id) { … }
 * </pre>
 */
@Decoration(kind = Decoration.Kind.OBSERVER)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface CallCount {}
