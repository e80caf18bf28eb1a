package dev.garnish.proxy;

import dev.garnish.Decorator;
import dev.garnish.Renderer;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ClassScans;
import dev.garnish.scan.DecorationException;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.settings.Names;
import dev.garnish.settings.Selector;
import dev.garnish.settings.SettingsException;
import dev.garnish.settings.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;

/**
 * Decides which beans are to get a proxy: those with decorators, and those that settings may attach
 * one to. It needs no bean to decide, so it can be asked while the context is still young. What
 * came of the decision is for {@link BeanSurvey} to say.
 */
public final class ProxyPolicy {
  private static final Set<String> OFF = Set.of("none", "false", "off");

  /** The remedy for whatever a proxy cannot do. */
  static final String WEAVE = "; or set garnish.weaving=true";

  private static final Pattern OWN = Pattern.compile("dev\\.garnish\\.(?!demo\\.)");

  private final ClassScans classes;
  private final boolean attaches;
  private final List<Selector> ruled;
  private final List<Selector> patterns = new ArrayList<>();
  private final Map<Class<?>, Verdict> verdicts = new ConcurrentHashMap<>();

  /**
   * What is to happen to a class.
   *
   * @param wanted whether it is decorated, a controller, or named by a pattern
   * @param named whether method patterns can name it
   * @param obstacle why it is to be left alone; empty if it is to get a proxy, or be woven
   */
  record Verdict(ClassScan scan, boolean wanted, boolean named, String obstacle) {
    boolean proxies() {
      return obstacle.isEmpty() && !scan.isWoven();
    }

    boolean weaves() {
      return obstacle.isEmpty() && scan.isWoven() && matters();
    }

    /** False for libraries and the container's plumbing, which the account leaves out. */
    boolean matters() {
      return wanted || named;
    }
  }

  /**
   * Creates the policy.
   *
   * @param attachable the value of {@code garnish.attachable}
   * @param ruled the method patterns of the rules known at start-up
   */
  public ProxyPolicy(ClassScans classes, List<String> attachable, List<Selector> ruled) {
    this.classes = classes;
    this.ruled = ruled;
    this.attaches =
        attachable.stream().noneMatch(item -> OFF.contains(item.toLowerCase(Locale.ROOT)));
    if (attaches) {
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

  boolean proxies(Class<?> objectClass) {
    return verdict(objectClass).proxies();
  }

  ClassScan scan(Class<?> objectClass) {
    return classes.of(objectClass);
  }

  /** False if only the beans that have decorators are to be touched. */
  boolean attaches() {
    return attaches;
  }

  private Verdict decide(Class<?> type) {
    ClassScan scan = classes.of(type);
    if (scan.isLibrary() || Decorated.class.isAssignableFrom(type)) {
      return new Verdict(scan, false, false, "it is a library's, or is decorated in code");
    }
    if (scan.hasDecorations()) {
      DecorationException.throwIfAny(
          scan.isWoven() ? ProxyHazards.misplaced(scan) : ProxyHazards.errors(scan));
      return new Verdict(scan, true, true, "");
    }
    boolean controller = AnnotatedElementUtils.hasAnnotation(type, Controller.class);
    // springdoc is a library to method patterns, while rules can still protect its routes.
    boolean named =
        !scan.type().getName().startsWith("org.springdoc.")
            && (controller || !isPlumbing(scan.type()));
    if (!attaches) {
      return new Verdict(scan, controller, named, "garnish.attachable is 'none'");
    }
    if (controller || (named && matchesPattern(scan))) {
      return new Verdict(
          scan,
          true,
          named,
          scan.isWoven() ? "" : ProxyHazards.harm(scan).map(harm -> harm + WEAVE).orElse(""));
    }
    return new Verdict(
        scan,
        false,
        named,
        scan.isWoven()
            ? ""
            : "it has no proxy; name its class in garnish.attachable and restart"
                + (scan.isInterfaceProxy() ? "" : WEAVE));
  }

  private boolean matchesPattern(ClassScan scan) {
    if (patterns.isEmpty()) {
      return false;
    }
    return scan.selectable().anyMatch(method -> matchesPattern(scan, method, patterns));
  }

  private static boolean matchesPattern(
      ClassScan scan, ScannedMethod method, List<Selector> selectors) {
    Subject subject = new Subject(scan.names(method), List.of(), method.isHidden());
    return selectors.stream().anyMatch(pattern -> pattern.matches(subject));
  }

  /** The methods that the source, or a rule of start-up, may give a layer. */
  List<ScannedMethod> decoratedFromTheStart(ClassScan scan) {
    return scan.hasDecorations() || !ruled.isEmpty()
        ? scan.selectable()
            .filter(
                method ->
                    !scan.written(method).isEmpty()
                        || (attaches && !ruled.isEmpty() && matchesPattern(scan, method, ruled)))
            .toList()
        : List.of();
  }

  public boolean canName(Class<?> objectClass) {
    return verdict(objectClass).named();
  }

  private static boolean isPlumbing(Class<?> type) {
    return (OWN.matcher(type.getName()).lookingAt()
            && Objects.equals(type.getProtectionDomain(), ProxyPolicy.class.getProtectionDomain()))
        || Decorator.class.isAssignableFrom(type)
        || Renderer.class.isAssignableFrom(type)
        || BeanPostProcessor.class.isAssignableFrom(type)
        || BeanFactoryPostProcessor.class.isAssignableFrom(type)
        || AnnotatedElementUtils.hasAnnotation(type, Configuration.class)
        || MergedAnnotations.from(type).isPresent("org.aspectj.lang.annotation.Aspect");
  }
}
