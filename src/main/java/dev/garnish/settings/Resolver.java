package dev.garnish.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out a method's stack from its source and the settings. A pure function. */
public final class Resolver {

  private Resolver() {}

  /**
   * Returns the layers outermost first: those declared so, attached layers, the class's, the
   * method's.
   *
   * @param overrides oldest first; a later one wins
   */
  public static List<ResolvedLayer> resolve(
      Subject subject,
      List<DeclaredLayer> onClass,
      List<DeclaredLayer> onMethod,
      Settings settings,
      List<LiveOverride> overrides) {
    List<ConfiguredOption> ruled = new ArrayList<>();
    for (Rule rule : settings.rules()) {
      if (rule.matches(subject)) {
        ruled.addAll(rule.settings());
      }
    }
    if (onClass.isEmpty() && onMethod.isEmpty() && ruled.isEmpty() && overrides.isEmpty()) {
      return List.of(); // Most methods, so it shows in the time to start.
    }
    List<LiveOverride> applying = overrides.stream().filter(o -> o.matches(subject)).toList();

    List<Placement> stack = new ArrayList<>();
    for (DeclaredLayer use : onClass) {
      if (usesOf(use.type(), onMethod).isEmpty()) {
        stack.add(new Placement(use.type(), Scope.CLASS, use.options(), Map.of()));
      }
    }
    for (DeclaredLayer use : onMethod) {
      List<DeclaredLayer> replaced = usesOf(use.type(), onClass);
      Map<String, Object> inherited = replaced.size() == 1 ? replaced.get(0).options() : Map.of();
      stack.add(new Placement(use.type(), Scope.METHOD, inherited, use.options()));
    }
    for (ConfiguredOption setting : ruled) {
      if (setting.attaches()) {
        attach(setting.type(), Scope.RULE, stack);
      }
    }
    for (LiveOverride override : applying) {
      if (override.attaches()) {
        attach(override.type(), Scope.OVERRIDE, stack);
      }
    }
    stack.sort(Comparator.comparingInt(Placement::rank));

    List<ResolvedLayer> layers = new ArrayList<>();
    for (Placement placement : stack) {
      DecoratorType type = placement.type();
      int occurrence = (int) layers.stream().filter(layer -> layer.type().equals(type)).count();
      layers.add(
          new ResolvedLayer(
              type, occurrence, placement.by(), options(placement, settings, ruled, applying)));
    }
    return List.copyOf(layers);
  }

  private static List<DeclaredLayer> usesOf(DecoratorType type, List<DeclaredLayer> uses) {
    return uses.stream().filter(use -> use.type().equals(type)).toList();
  }

  private static void attach(DecoratorType type, Scope by, List<Placement> stack) {
    if (stack.stream().noneMatch(placement -> placement.type().equals(type))) {
      stack.add(new Placement(type, by, Map.of(), Map.of()));
    }
  }

  /** Lays the scopes over one another, farthest first. */
  private static Map<String, ResolvedLayer.Value> options(
      Placement placement,
      Settings settings,
      List<ConfiguredOption> ruled,
      List<LiveOverride> overrides) {
    DecoratorType type = placement.type();
    Map<String, ResolvedLayer.Value> values = new LinkedHashMap<>();
    for (Option option : type.options()) {
      if (option.defaultValue() != null) {
        values.put(
            option.name(), new ResolvedLayer.Value(option.defaultValue(), Scope.DEFAULT, ""));
      }
    }
    lay(settings.global(), Scope.GLOBAL, type, values);
    placement
        .onClass()
        .forEach((k, v) -> values.put(k, new ResolvedLayer.Value(v, Scope.CLASS, "")));
    placement
        .onMethod()
        .forEach((k, v) -> values.put(k, new ResolvedLayer.Value(v, Scope.METHOD, "")));
    lay(ruled, Scope.RULE, type, values);
    overrides.forEach(override -> lay(override.settings(), Scope.OVERRIDE, type, values));
    return Collections.unmodifiableMap(values);
  }

  private static void lay(
      List<ConfiguredOption> settings,
      Scope scope,
      DecoratorType type,
      Map<String, ResolvedLayer.Value> values) {
    for (ConfiguredOption setting : settings) {
      if (setting.type().equals(type)) {
        String name = setting.option().name();
        Object value =
            scope == Scope.OVERRIDE && setting.option().addsUp()
                ? extended(values.get(name), setting.value())
                : setting.value();
        values.put(name, new ResolvedLayer.Value(value, scope, setting.key()));
      }
    }
  }

  /** An override arrives over HTTP, so it can hide more and never less. */
  private static Object extended(ResolvedLayer.@Nullable Value beneath, Object added) {
    if (beneath != null
        && beneath.value() instanceof List<?> old
        && added instanceof List<?> more) {
      return Stream.concat(old.stream(), more.stream()).distinct().toList();
    }
    return added;
  }

  private record Placement(
      DecoratorType type, Scope by, Map<String, Object> onClass, Map<String, Object> onMethod) {

    int rank() {
      if (type.isOutermost()) {
        return 0;
      }
      return by == Scope.RULE || by == Scope.OVERRIDE ? 1 : 2;
    }
  }
}
