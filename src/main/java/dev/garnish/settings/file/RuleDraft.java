package dev.garnish.settings.file;

import dev.garnish.Decoration;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.Names;
import dev.garnish.settings.Option;
import dev.garnish.settings.Rule;
import dev.garnish.settings.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** A rule whose patterns are parsed, and whose decorators are not yet checked. */
record RuleDraft(String key, List<Selector> selectors, List<Entry> decorators) {

  private static final int MAX_PATTERNS = 1000;
  private static final List<String> KEYS = List.of("routes", "methods", "decorators");

  /** Reads what stands under one {@code rules} key. */
  static List<RuleDraft> listOf(List<Entry> entries) {
    Map<Integer, List<Entry>> byIndex = new TreeMap<>();
    for (Entry entry : entries) {
      if (entry.index() >= 0) {
        byIndex.computeIfAbsent(entry.index(), index -> new ArrayList<>()).add(entry.skip(1));
      } else if (!entry.isEmptyHeading()) {
        throw entry.error("rules are a list. Start each one with '- ', or number it as rules[0].");
      }
    }
    return byIndex.values().stream().map(RuleDraft::of).toList();
  }

  private static RuleDraft of(List<Entry> entries) {
    List<Selector> selectors = new ArrayList<>();
    List<Entry> decorators = new ArrayList<>();
    for (Entry entry : entries) {
      switch (entry.head()) {
        case "routes" -> selectors.addAll(selectors(entry.skip(1), Selector::route));
        case "methods" -> selectors.addAll(selectors(entry.skip(1), Selector::method));
        case "decorators" -> decorators.add(entry.skip(1));
        case "" -> throw entry.error("a rule has 'routes' or 'methods', and 'decorators'.");
        default -> throw entry.error(Names.unknown("rule key", entry.path().get(0), KEYS));
      }
      if (selectors.size() > MAX_PATTERNS) {
        throw entry.error("a rule can have at most " + MAX_PATTERNS + " patterns. Use wildcards.");
      }
    }
    Entry first = entries.get(0);
    if (selectors.isEmpty()) {
      throw first.error("this rule has no 'routes' and no 'methods', so it applies to nothing.");
    }
    return new RuleDraft(
        first.key().replaceFirst("\\]\\S*", "]"), List.copyOf(selectors), decorators);
  }

  private static List<Selector> selectors(Entry entry, Function<String, Selector> parser) {
    boolean item = entry.index() >= 0 && entry.path().size() == 1;
    if (!item && !entry.path().isEmpty()) {
      throw entry.error("expected a pattern or a list of patterns.");
    }
    List<?> patterns = item ? List.of(entry.value()) : Option.items(entry.value());
    return entry.blaming(() -> patterns.stream().map(Object::toString).map(parser).toList());
  }

  Rule check(Catalogue catalogue) {
    DecoratorBlock block = DecoratorBlock.read(decorators, catalogue);
    return new Rule(key, selectors, block.settings(), block.named());
  }

  /** A decorator whose name is not recognised counts as one that intervenes. */
  RuleOutline outline(Catalogue catalogue) {
    return new RuleOutline(
        selectors,
        decorators.stream()
            .anyMatch(
                entry -> {
                  int last = entry.path().size() - 1;
                  return last > 0
                      && entry.skip(last).head().equals(Option.ENABLED)
                      && !entry.value().toString().matches("(?i)false|off|no|0")
                      && catalogue
                          .find(String.join("-", entry.path().subList(0, last)))
                          .filter(
                              type ->
                                  type.kind() == Decoration.Kind.OBSERVER || type.isFixedInSource())
                          .isEmpty();
                }));
  }

  /** Asked of a rule that is not in force, so it need not be right in any other way. */
  boolean namesProtection(Catalogue catalogue) {
    return decorators.stream()
        .anyMatch(
            entry -> catalogue.find(entry.head()).filter(DecoratorType::isProtection).isPresent());
  }
}
