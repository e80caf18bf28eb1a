package dev.garnish.proxy;

import dev.garnish.Decorator;
import dev.garnish.engine.Interception;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.DecorationException;
import dev.garnish.scan.Hierarchy;
import dev.garnish.settings.Names;
import dev.garnish.settings.Selector;
import dev.garnish.settings.SettingsException;
import dev.garnish.settings.Subject;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Decides which beans get a proxy: those with decorators, and those that settings may attach one
 * to. It needs no bean to decide, so it can be asked while the context is still young.
 */
public final class ProxyPolicy implements Interception {
  private static final Set<String> OFF = Set.of("none", "false", "off");
  private static final Pattern OWN = Pattern.compile("dev\\.garnish\\.(?!demo\\.)");

  private final boolean controllers;
  private final List<Selector> patterns = new ArrayList<>();
  private final Map<Class<?>, Verdict> verdicts = new ConcurrentHashMap<>();

  /**
   * What happens to a class.
   *
   * @param scan null if it gets no proxy
   * @param reason why not
   */
  record Verdict(@Nullable ClassScan scan, boolean decorated, String reason) {}

  /**
   * Creates the policy.
   *
   * @param attachable the value of {@code garnish.attachable}
   * @param ruled the method patterns of the rules known at start-up
   */
  public ProxyPolicy(List<String> attachable, List<Selector> ruled) {
    this.controllers =
        attachable.stream().noneMatch(item -> OFF.contains(item.toLowerCase(Locale.ROOT)));
    if (controllers) {
      patterns.addAll(ruled);
      attachable.forEach(pattern -> patterns.add(classPattern(pattern)));
    } else if (attachable.size() > 1) {
      throw new SettingsException("garnish.attachable: 'none' cannot be combined with patterns.");
    }
  }

  private static Selector classPattern(String pattern) {
    if (!pattern.matches("[\\p{L}\\p{N}_$.*]*[.*][\\p{L}\\p{N}_$.*]*")) {
      throw new SettingsException(
          "garnish.attachable: %s is neither 'none' nor a class pattern like 'com.shop.*Service'."
              .formatted(Names.quote(pattern)));
    }
    return Selector.method(pattern + ".*");
  }

  /** Throws if the class has decorators that cannot run. */
  Verdict verdict(Class<?> objectClass) {
    Verdict known = verdicts.get(objectClass);
    return known != null ? known : verdicts.computeIfAbsent(objectClass, this::decide);
  }

  @Override
  public @Nullable ClassScan scanOf(Class<?> type) {
    return verdict(type).scan();
  }

  @Override
  public String whyNot(Class<?> type) {
    return verdict(type).reason();
  }

  @Override
  public List<String> warnings(Class<?> type) {
    ClassScan scan = scanOf(type);
    return scan != null && verdict(type).decorated() ? ProxyHazards.warnings(scan) : List.of();
  }

  @Override
  public List<String> names(Class<?> type) {
    return methodNames(type);
  }

  private Verdict decide(Class<?> type) {
    if (Decorated.class.isAssignableFrom(type)) {
      return new Verdict(null, false, "it is decorated in code");
    }
    if (ClassScan.hasDecorations(type)) {
      ClassScan scan = new ClassScan(type);
      DecorationException.throwIfAny(ProxyHazards.errors(scan));
      return new Verdict(scan, true, "");
    }
    if (!controllers) {
      return new Verdict(null, false, "garnish.attachable is 'none'");
    }
    if (!isController(type) && !isNamedByPattern(type)) {
      return new Verdict(
          null, false, "it got no proxy at start-up; name it in garnish.attachable and restart");
    }
    ClassScan scan = new ClassScan(type);
    return ProxyHazards.harm(scan)
        .map(harm -> new Verdict(null, false, harm))
        .orElseGet(() -> new Verdict(scan, false, ""));
  }

  private static boolean isController(Class<?> type) {
    return !Hierarchy.isLibrary(type)
        && AnnotatedElementUtils.hasAnnotation(type, Controller.class);
  }

  private boolean isNamedByPattern(Class<?> type) {
    if (patterns.isEmpty()) {
      return false;
    }
    Subject subject = new Subject(methodNames(type), List.of());
    return patterns.stream().anyMatch(pattern -> pattern.matches(subject));
  }

  /** The names by which patterns reach a bean's methods; none for the container's plumbing. */
  static List<String> methodNames(Class<?> objectClass) {
    Class<?> type = ClassUtils.getUserClass(objectClass);
    List<Class<?>> hierarchy = Hierarchy.of(type);
    if (hierarchy.isEmpty() || isPlumbing(type)) {
      return List.of();
    }
    return hierarchy.stream()
        .flatMap(owner -> Stream.of(ClassScan.declaredMethods(owner)))
        .filter(method -> !method.isSynthetic() && !ReflectionUtils.isObjectMethod(method))
        .filter(method -> (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0)
        .flatMap(
            method ->
                Stream.of(hierarchy.get(0), method.getDeclaringClass())
                    .map(owner -> Subject.nameOf(owner, method.getName())))
        .distinct()
        .toList();
  }

  private static boolean isPlumbing(Class<?> type) {
    return (OWN.matcher(type.getName()).lookingAt()
            && Objects.equals(type.getProtectionDomain(), ProxyPolicy.class.getProtectionDomain()))
        || Decorator.class.isAssignableFrom(type)
        || Decorated.class.isAssignableFrom(type)
        || BeanPostProcessor.class.isAssignableFrom(type)
        || BeanFactoryPostProcessor.class.isAssignableFrom(type)
        || AnnotatedElementUtils.hasAnnotation(type, Configuration.class)
        || MergedAnnotations.from(type).isPresent("org.aspectj.lang.annotation.Aspect");
  }
}
