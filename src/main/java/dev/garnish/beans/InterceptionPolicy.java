package dev.garnish.beans;

import dev.garnish.proxy.Decorated;
import dev.garnish.proxy.ProxyHazards;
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
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Decides how each class is to be intercepted. It needs no bean to decide, so it can be asked while
 * the context is still young. {@link ReachAnalyzer} says what came of the decision.
 */
public final class InterceptionPolicy {
  private static final Set<String> OFF = Set.of("none", "false", "off");

  private final ClassScans classes;
  private final boolean attaches;
  private final List<Selector> ruled;
  private final List<Selector> patterns = new ArrayList<>();
  private final Map<Class<?>, ClassPlan> plans = new ConcurrentHashMap<>();

  /**
   * Creates the policy.
   *
   * @param attachable the value of {@code garnish.attachable}
   * @param ruled the method patterns of the rules known at start-up
   */
  public InterceptionPolicy(ClassScans classes, List<String> attachable, List<Selector> ruled) {
    this.classes = classes;
    this.ruled = ruled;
    this.attaches =
        attachable.stream().noneMatch(item -> OFF.contains(item.toLowerCase(Locale.ROOT)));
    if (attaches) {
      patterns.addAll(ruled);
      attachable.forEach(pattern -> patterns.add(parseClassPattern(pattern)));
    } else if (attachable.size() > 1) {
      throw new SettingsException("garnish.attachable: 'none' cannot be combined with patterns.");
    }
  }

  private static Selector parseClassPattern(String pattern) {
    if (!pattern.matches("[\\p{L}\\p{N}_$.*]*[.*][\\p{L}\\p{N}_$.*]*")) {
      throw new SettingsException(
          "garnish.attachable: %s is neither 'none' nor a class pattern like 'com.shop.*Service'."
              .formatted(Names.quote(pattern)));
    }
    return Selector.method(pattern + ".*");
  }

  /** Throws if the class has decorators that cannot run. */
  ClassPlan planFor(Class<?> objectClass) {
    ClassPlan known = plans.get(objectClass);
    return known != null ? known : plans.computeIfAbsent(objectClass, this::decide);
  }

  public boolean needsProxy(Class<?> objectClass) {
    return planFor(objectClass).way() == Way.PROXY;
  }

  ClassScans classes() {
    return classes;
  }

  /** False if only the beans that have decorators are to be touched. */
  boolean attaches() {
    return attaches;
  }

  private ClassPlan decide(Class<?> type) {
    ClassScan scan = classes.of(type);
    if (Decorated.class.isAssignableFrom(type) || !(scan.isNameable() || scan.isController())) {
      return new ClassPlan(scan, Way.IGNORED, false, "");
    }
    if (scan.hasDecorations()) {
      DecorationException.throwIfAny(
          scan.isWoven() ? ProxyHazards.misplaced(scan) : ProxyHazards.errors(scan));
      return new ClassPlan(scan, scan.isWoven() ? Way.WOVEN : Way.PROXY, true, "");
    }
    if (!attaches) {
      return new ClassPlan(scan, Way.NONE, scan.isController(), "garnish.attachable is 'none'");
    }
    boolean wanted = scan.isController() || matchesAny(scan, patterns);
    if (scan.isWoven()) {
      return new ClassPlan(scan, Way.WOVEN, wanted, "");
    }
    if (wanted) {
      return ProxyHazards.harm(scan)
          .map(harm -> new ClassPlan(scan, Way.NONE, true, harm + ProxyHazards.WEAVE))
          .orElse(new ClassPlan(scan, Way.PROXY, true, ""));
    }
    return new ClassPlan(
        scan,
        Way.NONE,
        false,
        "it has no proxy; name its class in garnish.attachable and restart"
            + (scan.isInterfaceProxy() ? "" : ProxyHazards.WEAVE));
  }

  private static boolean matchesAny(ClassScan scan, List<Selector> selectors) {
    return !selectors.isEmpty()
        && scan.isNameable()
        && scan.selectable().anyMatch(method -> matches(scan, method, selectors));
  }

  private static boolean matches(ClassScan scan, ScannedMethod method, List<Selector> selectors) {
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
                        || (attaches && !ruled.isEmpty() && matches(scan, method, ruled)))
            .toList()
        : List.of();
  }
}
