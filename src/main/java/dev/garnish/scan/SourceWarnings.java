package dev.garnish.scan;

import java.lang.annotation.Annotation;
import java.lang.annotation.Repeatable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;
import org.springframework.core.KotlinDetector;
import org.springframework.core.annotation.AnnotationUtils;

/** Finds annotations that cover less than they seem to. */
@ApiStatus.Internal
public final class SourceWarnings {
  /** Methods that Spring itself calls, to set a bean or a request up. */
  private static final Pattern CALLBACK =
      Pattern.compile(
          "(jakarta\\.(annotation\\.(Post|Pre|Resource)|inject)|org\\.springframework\\.(beans|context\\.(annotation|event)|scheduling\\.annotation\\.Scheduled|web\\.bind)).*");

  private SourceWarnings() {}

  public static Set<String> of(ClassScan scan) {
    Set<String> warnings = new LinkedHashSet<>(companions(scan));
    warnings.addAll(reified(scan));
    if (!scan.hasDecorations()) {
      return warnings;
    }
    List<WrittenDecorator> onClass =
        scan.onClass().stream().filter(WrittenDecorator::isProtection).toList();
    rivals(onClass).forEach(rivalry -> warnings.add(scan.type().getName() + rivalry));
    for (ScannedMethod method : scan.selectable().toList()) {
      rivals(method.written()).forEach(rivalry -> warnings.add(scan.id(method) + rivalry));
      if (!method.isCoveredByClass() && !isCallback(method)) {
        onClass.stream()
            .filter(protection -> method.written().stream().noneMatch(protection::sameDecorator))
            .forEach(
                protection ->
                    warnings.add(
                        "%s is open: its class's %s covers only public methods and handlers. Make it public or private, or write %s on it."
                            .formatted(scan.id(method), protection, protection)));
      }
    }
    return warnings;
  }

  /** A companion object is a static field of a nested class, and no bean. */
  private static List<String> companions(ClassScan scan) {
    return scan.hierarchy().stream()
        .filter(KotlinDetector::isKotlinType)
        .flatMap(owner -> ClassScan.otherPlaces(owner).stream())
        .flatMap(
            place ->
                place instanceof Field field
                        && Modifier.isStatic(field.getModifiers())
                        && field.getType().getEnclosingClass() == field.getDeclaringClass()
                    ? Stream.of(field.getType())
                    : Stream.empty())
        .flatMap(companion -> Stream.of(companion.getDeclaredMethods()))
        .filter(method -> !method.isSynthetic())
        .flatMap(
            method ->
                WrittenDecorator.on(List.of(method)).stream()
                    .map(
                        written ->
                            "%s#%s: %s does not run, because a companion object is not a bean. Move the function into the class."
                                .formatted(
                                    method.getDeclaringClass().getName(),
                                    method.getName(),
                                    written)))
        .toList();
  }

  /** An inline function with a reified type is a synthetic method, which no scan has. */
  private static List<String> reified(ClassScan scan) {
    return scan.hierarchy().stream()
        .filter(KotlinDetector::isKotlinType)
        .flatMap(owner -> Stream.of(ClassScan.declaredMethods(owner)))
        .filter(method -> method.isSynthetic() && !WrittenDecorator.on(List.of(method)).isEmpty())
        .filter(InlineFunctions::contains)
        .map(
            method ->
                method.getDeclaringClass().getName()
                    + "#"
                    + method.getName()
                    + InlineFunctions.PROBLEM)
        .toList();
  }

  private static boolean isCallback(ScannedMethod method) {
    return Stream.of(method.method().getDeclaredAnnotations())
        .anyMatch(annotation -> CALLBACK.matcher(annotation.annotationType().getName()).matches());
  }

  /**
   * Where the nearest annotation that sets an option is not beneath another that sets it
   * differently.
   */
  private static List<String> rivals(List<WrittenDecorator> nearestFirst) {
    List<String> found = new ArrayList<>();
    record Attribute(Class<?> annotation, String name) {}
    Map<Attribute, WrittenDecorator> winners = new HashMap<>();
    for (WrittenDecorator one : nearestFirst) {
      Class<? extends Annotation> type = one.annotation().annotationType();
      if (!one.isProtection() || type.isAnnotationPresent(Repeatable.class)) {
        continue;
      }
      AnnotationUtils.getAnnotationAttributes(one.annotation())
          .forEach(
              (attribute, value) -> {
                WrittenDecorator winner =
                    Objects.deepEquals(value, AnnotationUtils.getDefaultValue(type, attribute))
                        ? null
                        : winners.putIfAbsent(new Attribute(type, attribute), one);
                if (winner != null
                    && !one.owner().isAssignableFrom(winner.owner())
                    && !Objects.deepEquals(
                        value, AnnotationUtils.getValue(winner.annotation(), attribute))) {
                  found.add(
                      ": %s and %s give %s different '%s', and only the first counts. Write the one you mean on the class's own declaration."
                          .formatted(
                              winner.owner().getName(), one.owner().getName(), one, attribute));
                }
              });
    }
    return found;
  }
}
