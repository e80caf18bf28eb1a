package dev.garnish.scan;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.garnish.Decorator;
import dev.garnish.Renderer;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Recognises the container's and Garnish's own beans, which a wide method pattern must not catch.
 */
final class Plumbing {
  private static final Pattern OWN = Pattern.compile("dev\\.garnish\\.(?!demo\\.)");

  private static final Pattern CALLBACKS =
      Pattern.compile(
          "io\\.micrometer\\.|jakarta\\.servlet\\.|org\\.springframework\\.(security\\.|http\\.converter\\.|web\\.method\\.support\\.|web\\.servlet\\.(HandlerInterceptor|LocaleResolver))");

  private Plumbing() {}

  static boolean includes(Class<?> type) {
    return (OWN.matcher(type.getName()).lookingAt()
            && Objects.equals(type.getProtectionDomain(), Plumbing.class.getProtectionDomain()))
        || Decorator.class.isAssignableFrom(type)
        || Renderer.class.isAssignableFrom(type)
        || BeanPostProcessor.class.isAssignableFrom(type)
        || BeanFactoryPostProcessor.class.isAssignableFrom(type)
        || AnnotatedElementUtils.hasAnnotation(type, Configuration.class)
        || MergedAnnotations.from(type).isPresent("org.aspectj.lang.annotation.Aspect");
  }

  /** The names of the methods that a framework may call for every request. */
  static Set<String> callbacksOf(Class<?> type) {
    Stream<Class<?>> owners =
        MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .isPresent("org.springframework.web.bind.annotation.ControllerAdvice")
            ? Stream.of(type)
            : ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                .filter(Plumbing::isCallbackInterface);
    return owners
        .flatMap(
            owner ->
                Stream.concat(
                    Stream.of(owner.getMethods()),
                    Stream.of(ReflectionUtils.getAllDeclaredMethods(owner))))
        .map(Method::getName)
        .collect(toUnmodifiableSet());
  }

  private static boolean isCallbackInterface(Class<?> type) {
    return CALLBACKS.matcher(type.getName()).lookingAt()
        || Stream.of(type.getInterfaces()).anyMatch(Plumbing::isCallbackInterface);
  }
}
