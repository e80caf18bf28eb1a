package dev.garnish.engine;

import static java.util.Objects.requireNonNull;

import dev.garnish.call.Chain;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.Option;
import dev.garnish.settings.ResolvedLayer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rule that settings never weaken a protection, or show what was hidden, without a warning that
 * names the method. What is weaker is for each decorator to say.
 */
final class Weakening {
  private Weakening() {}

  /** What the settings take from a layer as the source has it. */
  static List<String> ofSource(Chain.Link link) {
    ResolvedLayer layer = link.resolved();
    if (!layer.enabled()) {
      String key = requireNonNull(layer.options().get(Option.ENABLED)).source();
      return layer.type().isProtection()
          ? List.of(
              link.built()
                  + " is a protection, and is switched off"
                  + (key.isEmpty() ? "." : " by " + key + "."))
          : List.of();
    }
    if (layer.written().isEmpty()) {
      return List.of();
    }
    Map<String, Object> written = layer.values();
    written.replaceAll(
        (name, value) ->
            layer.type().option(name).addsUp() ? value : layer.written().getOrDefault(name, value));
    return changed(written, layer.values())
        .filter(name -> weakens(layer.type(), written, layer.values(), name))
        .map(
            name ->
                "%s has its '%s' replaced by %s, which may %s than the annotation does."
                    .formatted(
                        link.built(),
                        name,
                        requireNonNull(layer.options().get(name)).source(),
                        effect(layer)))
        .toList();
  }

  /** What a reload takes from the chain that is in force. */
  static List<String> ofEdit(Chain before, Chain after) {
    List<String> warnings = new ArrayList<>();
    for (Chain.Link link : before.equals(after) ? List.<Chain.Link>of() : before.links()) {
      ResolvedLayer old = link.resolved();
      ResolvedLayer next =
          after.layers().stream()
              .filter(
                  layer ->
                      layer.type().equals(old.type()) && layer.occurrence() == old.occurrence())
              .findFirst()
              .orElse(null);
      if (next == null) {
        if (old.type().isProtection() && old.enabled()) {
          warnings.add(link.built() + " is a protection, and the last reload removed it.");
        }
      } else if (old.enabled() && next.enabled()) {

        changed(old.values(), next.values())
            .filter(
                name ->
                    old.type().option(name).addsUp()
                        ? lostItems(old.values().get(name), next.values().get(name))
                        : weakens(old.type(), old.values(), next.values(), name))
            .forEach(
                name ->
                    warnings.add(
                        "%s had its '%s' changed by the last reload, and may now %s."
                            .formatted(link.built(), name, effect(old))));
      }
    }
    return warnings;
  }

  /** Whether a reload takes anything from the method's protections. */
  static boolean weakensProtection(Chain before, Chain after) {
    return !ofEdit(protectionsOn(before), protectionsOn(after)).isEmpty();
  }

  private static Chain protectionsOn(Chain chain) {
    return new Chain(
        chain.links().stream()
            .filter(link -> link.resolved().type().isProtection() && link.resolved().enabled())
            .toList());
  }

  /** Whether that one option's change does. */
  private static boolean weakens(
      DecoratorType type, Map<String, Object> before, Map<String, Object> after, String option) {
    Map<String, Object> without = new HashMap<>(after);
    without.put(option, before.get(option));
    return type.weakens(without, after);
  }

  private static boolean lostItems(@Nullable Object before, @Nullable Object after) {
    return !(before instanceof List<?> old
        && after instanceof List<?> next
        && next.containsAll(old));
  }

  private static Stream<String> changed(Map<String, Object> before, Map<String, Object> after) {
    return before.keySet().stream()
        .filter(name -> !Objects.equals(before.get(name), after.get(name)))
        .sorted();
  }

  private static String effect(ResolvedLayer layer) {
    return layer.type().isProtection() ? "let more through" : "show more";
  }
}
