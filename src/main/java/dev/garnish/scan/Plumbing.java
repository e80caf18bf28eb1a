package dev.garnish.scan;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.garnish.Decorator;
import dev.garnish.Renderer;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * Recognises the container's and Garnish's own beans, which a wide method pattern must not catch.
 */
final class Plumbing {
  private static final Pattern OWN = Pattern.compile("dev\\.garnish\\.(?!demo\\.)");

  /** A class of these kinds does nothing else, so all its methods count. */
  private static final Pattern WEB_MACHINERY =
      Pattern.compile(
          "jakarta\\.servlet\\.|org\\.springframework\\.(http\\.converter\\.|web\\.(method\\.support\\.|servlet\\.(HandlerInterceptor|LocaleResolver)))");

  /** A service may implement these beside its own work. */
  private static final Pattern CALLBACKS =
      Pattern.compile("io\\.micrometer\\.|org\\.springframework\\.security\\.");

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
    Set<Class<?>> supertypes = new HashSet<>();
    addSupertypes(type, supertypes);
    boolean whole =
        supertypes.stream().anyMatch(above -> WEB_MACHINERY.matcher(above.getName()).lookingAt())
            || MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .isPresent("org.springframework.web.bind.annotation.ControllerAdvice");
    return supertypes.stream()
        .filter(above -> whole || CALLBACKS.matcher(above.getName()).lookingAt())
        .flatMap(owner -> Stream.of(ReflectionUtils.getDeclaredMethods(owner)))
        .map(Method::getName)
        .collect(toUnmodifiableSet());
  }

  private static void addSupertypes(@Nullable Class<?> type, Set<Class<?>> found) {
    if (type != null && found.add(type)) {
      addSupertypes(type.getSuperclass(), found);
      Stream.of(type.getInterfaces()).forEach(above -> addSupertypes(above, found));
    }
  }
}
