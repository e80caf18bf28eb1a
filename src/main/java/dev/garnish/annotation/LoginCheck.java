package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;

/**
 * Refuses anonymous callers with 401, and callers without a listed role with 403. It is the
 * outermost layer wherever it is written, and on a handler it runs before arguments are bound. It
 * asks Spring Security, else the servlet request, who is calling, and never authenticates.
 *
 * <pre>
 * &#64;LoginCheck(roles = "ADMIN")
 * void delete(long id) { … }
 * </pre>
 */
@Decoration(kind = Decoration.Kind.PROTECTION, outermost = true, beforeBinding = true)
@Documented
@Retention(RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface LoginCheck {

  /** The caller needs any one of these. With none listed, being logged in is enough. */
  String[] roles() default {};
}
