package dev.garnish.annotation;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import org.springframework.core.annotation.AliasFor;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.ResponseBody;

/**
 * Makes a method of any bean a Spring MVC handler whose result is the response body. Switched off,
 * it answers 404.
 *
 * <pre>
 * &#64;Route("/ping")
 * String ping() { … }
 * </pre>
 */
@Decoration(beforeBinding = true, fixedInSource = true)
@Documented
@RequestMapping
@ResponseBody
@Retention(RUNTIME)
@Target(ElementType.METHOD)
public @interface Route {

  /** One or more paths, written as for {@code @RequestMapping}. */
  @AliasFor(annotation = RequestMapping.class, attribute = "path")
  String[] value();

  @AliasFor(annotation = RequestMapping.class, attribute = "method")
  RequestMethod[] methods() default RequestMethod.GET;
}
