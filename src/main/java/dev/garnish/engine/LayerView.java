package dev.garnish.engine;

import static java.util.Objects.requireNonNull;

import dev.garnish.call.Chain;
import dev.garnish.settings.Option;
import dev.garnish.settings.ResolvedLayer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One layer as the routing table and the registry show it.
 *
 * @param kind observer, behaviour or protection
 * @param placedBy method, class, rule or override
 * @param state what the decorator reports, such as a count
 */
public record LayerView(
    String name,
    boolean enabled,
    String kind,
    String placedBy,
    Map<String, OptionView> options,
    Map<String, Object> state) {

  /**
   * An option's value in force.
   *
   * @param scope override, rule, method, class, global or default
   * @param source the property or override that set it; empty for source code and defaults
   */
  public record OptionView(Object value, String scope, String source) {}

  static List<LayerView> of(Chain chain) {
    return chain.links().stream().map(LayerView::of).toList();
  }

  private static LayerView of(Chain.Link link) {
    ResolvedLayer layer = link.resolved();
    Map<String, OptionView> options = new LinkedHashMap<>();
    for (Option option : layer.type().options()) {
      ResolvedLayer.Value set = requireNonNull(layer.options().get(option.name()));
      options.put(
          option.name(),
          new OptionView(
              option.display(set.value(), set.placeholders()), label(set.scope()), set.source()));
    }
    return new LayerView(
        layer.type().name(),
        layer.enabled(),
        label(layer.type().kind()),
        label(layer.placedBy()),
        options,
        link.built().reports());
  }

  /**
   * An enum constant as the endpoints and meters spell it.
   *
   * @since 0.2.0
   */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
