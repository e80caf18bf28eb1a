package dev.garnish.builtin.rendering;

import dev.garnish.secret.Secrecy;
import dev.garnish.secret.SecretNames;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;

/** Knows the names of secrets: the usual ones, and any that contains one of a layer's masks. */
final class Masks {
  private static final int MAX_NAME = 200;

  private final List<String> masks;

  Masks(Set<String> more) {
    this.masks =
        more.stream()
            .flatMap(mask -> Stream.of(mask.split(",")))
            .map(SecretNames::uniform)
            .filter(mask -> !mask.isEmpty())
            .toList();
  }

  Secrecy secrecyOf(String name) {
    return !masks.isEmpty() && masks.stream().anyMatch(SecretNames.uniform(name)::contains)
        ? Secrecy.CERTAIN
        : SecretNames.secrecyOf(name);
  }

  /** An {@code ApiKey} is a secret wherever it is kept; a {@code PasswordPolicy} is not. */
  boolean covers(Class<?> type) {
    String uniform = SecretNames.uniform(type.getSimpleName());
    return Stream.concat(SecretNames.WORDS.stream(), masks.stream()).anyMatch(uniform::endsWith);
  }

  /** Also by its name on the wire, as in {@code @RequestHeader("Authorization") String header}. */
  Secrecy secrecyOf(String name, AnnotatedElement element) {
    Secrecy secrecy = secrecyOf(name);
    for (Annotation annotation : element.getAnnotations()) {
      if (annotation.annotationType().getSimpleName().equals("CookieValue")) {
        return Secrecy.CERTAIN;
      }
      for (String attribute : List.of("value", "name")) {
        if (AnnotationUtils.getValue(annotation, attribute) instanceof String alias) {
          secrecy = secrecy.or(secrecyOf(alias));
        }
      }
    }
    return secrecy;
  }

  /**
   * For a name that is data, such as a map's key. One that is too long to read may say anything.
   */
  Secrecy secrecyOfKey(@Nullable Object key) {
    if (key instanceof Enum<?> constant) {
      return secrecyOf(constant.name());
    }
    if (key instanceof String name) {
      return name.length() > MAX_NAME ? Secrecy.CERTAIN : secrecyOf(name);
    }
    return Secrecy.NONE;
  }
}
