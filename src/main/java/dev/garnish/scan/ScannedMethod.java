package dev.garnish.scan;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.springframework.core.KotlinDetector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * A method of a class, with every declaration of it.
 *
 * @param declarations the most specific first
 * @param handler whether Spring MVC sends requests to it
 */
public record ScannedMethod(
    List<Method> declarations, List<WrittenDecorator> written, boolean handler) {

  static ScannedMethod of(List<Method> declarations) {
    return new ScannedMethod(
        List.copyOf(declarations),
        WrittenDecorator.on(declarations),
        declarations.stream().anyMatch(ScannedMethod::isMapped));
  }

  /** By name, since the engine runs without spring-web. */
  private static boolean isMapped(Method method) {
    MergedAnnotations annotations = MergedAnnotations.from(method);
    return annotations.isPresent("org.springframework.web.bind.annotation.RequestMapping")
        || annotations.isPresent("org.springframework.web.service.annotation.HttpExchange");
  }

  /**
   * Its name in source. Kotlin adds to the names of internal functions and of those that take a
   * value class.
   */
  public String name() {
    String name = method().getName();
    return KotlinDetector.isKotlinType(method().getDeclaringClass())
        ? name.replaceFirst("(?<=.)[-$].*", "")
        : name;
  }

  public Method method() {
    return declarations.get(0);
  }

  public boolean isStatic() {
    return Modifier.isStatic(method().getModifiers());
  }

  public boolean isPrivate() {
    return Modifier.isPrivate(method().getModifiers());
  }

  /** Whether a class's annotation applies to it. */
  boolean isCoveredByClass() {
    return handler
        || (Modifier.isPublic(method().getModifiers())
            && !isStatic()
            && !ReflectionUtils.isObjectMethod(method()));
  }

  /**
   * Whether only its own class can call it, or no object is needed to. No proxy reaches such a
   * method.
   */
  public boolean isHidden() {
    return isStatic() || isPrivate();
  }

  /** Whether settings can aim at it through a proxy. */
  public boolean isSelectable() {
    return handler
        || !written.isEmpty()
        || !(isStatic() || isPrivate() || ReflectionUtils.isObjectMethod(method()));
  }
}
