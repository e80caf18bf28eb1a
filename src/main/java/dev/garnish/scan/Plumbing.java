package dev.garnish.scan;

import dev.garnish.Decorator;
import dev.garnish.Renderer;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;

/**
 * Recognises the container's and Garnish's own beans, which a wide method pattern must not catch.
 */
final class Plumbing {
  private static final Pattern OWN = Pattern.compile("dev\\.garnish\\.(?!demo\\.)");

  private static final Pattern CALLBACKS =
      Pattern.compile(
          "io\\.micrometer\\.|jakarta\\.servlet\\.|org\\.springframework\\.(security\\.|web\\.servlet\\.(HandlerInterceptor|LocaleResolver))");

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

  static boolean isCallback(Class<?> type) {
    return ClassUtils.getAllInterfacesForClassAsSet(type).stream()
        .anyMatch(Plumbing::isCallbackInterface);
  }

  private static boolean isCallbackInterface(Class<?> type) {
    return CALLBACKS.matcher(type.getName()).lookingAt()
        || Stream.of(type.getInterfaces()).anyMatch(Plumbing::isCallbackInterface);
  }
}
