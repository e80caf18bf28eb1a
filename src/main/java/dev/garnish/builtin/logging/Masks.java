package dev.garnish.builtin.logging;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotationUtils;

/** Knows the names of secrets. A name is one if it contains a mask, in any case or spelling. */
final class Masks {
  private static final List<String> ALWAYS =
      List.of(
          "password",
          "passwd",
          "passphrase",
          "secret",
          "token",
          "apikey",
          "privatekey",
          "authorization",
          "cookie");

  private final List<String> masks;

  Masks(String... more) {
    this.masks = Stream.concat(ALWAYS.stream(), Stream.of(more).map(Masks::uniform)).toList();
  }

  static String uniform(String name) {
    StringBuilder letters = new StringBuilder(name.length());
    for (int i = 0; i < name.length(); i++) {
      if (Character.isLetterOrDigit(name.charAt(i))) {
        letters.append(Character.toLowerCase(name.charAt(i)));
      }
    }
    return letters.toString();
  }

  boolean covers(String name) {
    String uniform = uniform(name);
    for (String mask : masks) {
      if (uniform.contains(mask)) {
        return true;
      }
    }
    return false;
  }

  /** An {@code ApiKey} is a secret wherever it is kept; a {@code PasswordPolicy} is not. */
  boolean covers(Class<?> type) {
    String uniform = uniform(type.getSimpleName());
    return masks.stream().anyMatch(uniform::endsWith);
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
