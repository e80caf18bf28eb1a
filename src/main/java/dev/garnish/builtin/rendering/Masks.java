package dev.garnish.builtin.rendering;

import dev.garnish.secret.SecretNames;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotationUtils;

/** Knows the names of secrets: the usual ones, and any that contains one of a layer's masks. */
final class Masks {
  private final List<String> masks;

  Masks(String... more) {
    this.masks =
        Stream.of(more)
            .flatMap(mask -> Stream.of(mask.split(",")))
            .map(SecretNames::uniform)
            .filter(mask -> !mask.isEmpty())
            .toList();
  }

  boolean covers(String name) {
    return SecretNames.cover(name)
        || (!masks.isEmpty() && masks.stream().anyMatch(SecretNames.uniform(name)::contains));
  }

  /** An {@code ApiKey} is a secret wherever it is kept; a {@code PasswordPolicy} is not. */
  boolean covers(Class<?> type) {
    String uniform = SecretNames.uniform(type.getSimpleName());
    return Stream.concat(SecretNames.WORDS.stream(), masks.stream()).anyMatch(uniform::endsWith);
  }

  /** Also by its name on the wire, as in {@code @RequestHeader("Authorization") String header}. */
  boolean covers(String name, AnnotatedElement element) {
    if (covers(name)) {
      return true;
    }
    for (Annotation annotation : element.getAnnotations()) {
      if (annotation.annotationType().getSimpleName().equals("CookieValue")) {
        return true;
      }
      for (String attribute : List.of("value", "name")) {
        if (AnnotationUtils.getValue(annotation, attribute) instanceof String alias
            && covers(alias)) {
          return true;
        }
      }
    }
    return false;
  }
}
