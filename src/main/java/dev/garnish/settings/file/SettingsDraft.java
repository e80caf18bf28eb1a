package dev.garnish.settings.file;

import dev.garnish.settings.Catalogue;
import dev.garnish.settings.Names;
import dev.garnish.settings.Option;
import dev.garnish.settings.Rule;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Properties sorted into global settings and rules. Decorator and option names are checked in a
 * second step, because the rules decide which beans get a proxy before any decorator exists.
 */
public final class SettingsDraft {
  static final int MAX_RULES = 1000;

  private static final List<String> LIVE_KEYS = List.of("decorators", "rules");
  private static final List<String> START_UP_KEYS =
      List.of(
          "attachable",
          "config-file",
          "console.enabled",
          "console.samples",
          "order",
          "store",
          "strict");
  private static final List<String> RULE_KEYS = List.of("routes", "methods", "decorators");

  /** One list for each source, the weakest first. */
  private final List<List<Entry>> global = new ArrayList<>();

  private List<RuleDraft> rules = List.of();

  private record RuleDraft(String key, List<Selector> selectors, List<Entry> decorators) {}

  private SettingsDraft() {}

  /** Reads the application's ordinary properties. */
  public static SettingsDraft of(ConfigurableEnvironment environment) {
    List<ConfigurationPropertySource> sources = new ArrayList<>();
    ConfigurationPropertySources.from(environment.getPropertySources())
        .forEach(source -> sources.add(0, source));
    SettingsDraft draft = new SettingsDraft();
    for (ConfigurationPropertySource source : sources) {
      // Platforms set variables such as GARNISH_SERVICE_HOST that are not meant for us.
      boolean shared = source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
      draft.add(
          Entry.of(source, environment).stream()
              .filter(entry -> shared ? LIVE_KEYS.contains(entry.head()) : !isStartUpKey(entry))
              .toList(),
          Stream.concat(LIVE_KEYS.stream(), START_UP_KEYS.stream()).toList());
    }
    return draft;
  }

  /** Reads the live file's documents, the weakest first. */
  static SettingsDraft ofDocuments(List<List<Entry>> documents) {
    SettingsDraft draft = new SettingsDraft();
    for (List<Entry> entries : documents) {
      for (Entry entry : entries) {
        if (isStartUpKey(entry)) {
          throw entry.error(
              "this is read once, at start-up. Move it to the application's properties.");
        }
      }
      draft.add(entries, LIVE_KEYS);
    }
    return draft;
  }

  private static boolean isStartUpKey(Entry entry) {
    String name = Names.uniform(String.join("", entry.path())).replaceAll("\\d+$", "");
    return START_UP_KEYS.stream().anyMatch(key -> Names.uniform(key).replace(".", "").equals(name));
  }

  /** As everywhere in Boot, a stronger source's list of rules replaces a weaker one's. */
  private void add(List<Entry> entries, List<String> validKeys) {
    List<Entry> decorators = new ArrayList<>();
    List<Entry> ruleEntries = new ArrayList<>();
    for (Entry entry : entries) {
      switch (entry.head()) {
        case "decorators" -> decorators.add(entry.skip(1));
        case "rules" -> ruleEntries.add(entry.skip(1));
        default -> {
          String typed =
              entry.head().equals("console") ? String.join(".", entry.path()) : entry.path().get(0);
          throw entry.error(Names.unknown("key", typed, validKeys));
        }
      }
    }
    global.add(decorators);
    if (!ruleEntries.isEmpty()) {
      rules = rules(ruleEntries);
    }
  }

  private static List<RuleDraft> rules(List<Entry> entries) {
    Map<Integer, List<Entry>> byIndex = new TreeMap<>();
    for (Entry entry : entries) {
      if (entry.index() >= 0) {
        byIndex.computeIfAbsent(entry.index(), index -> new ArrayList<>()).add(entry.skip(1));
      } else if (!entry.isEmptyHeading()) {
        throw entry.error("rules are a list. Start each one with '- ', or number it as rules[0].");
      }
      if (byIndex.size() > MAX_RULES) {
        throw entry.error("there can be at most " + MAX_RULES + " rules.");
      }
    }
    return byIndex.values().stream().map(SettingsDraft::rule).toList();
  }

  private static RuleDraft rule(List<Entry> entries) {
    List<Selector> selectors = new ArrayList<>();
    List<Entry> decorators = new ArrayList<>();
    for (Entry entry : entries) {
      switch (entry.head()) {
        case "routes" -> selectors.addAll(selectors(entry.skip(1), Selector::route));
        case "methods" -> selectors.addAll(selectors(entry.skip(1), Selector::method));
        case "decorators" -> decorators.add(entry.skip(1));
        case "" -> throw entry.error("a rule has 'routes' or 'methods', and 'decorators'.");
        default -> throw entry.error(Names.unknown("rule key", entry.path().get(0), RULE_KEYS));
      }
    }
    Entry first = entries.get(0);
    if (selectors.isEmpty()) {
      throw first.error("this rule has no 'routes' and no 'methods', so it applies to nothing.");
    }
    return new RuleDraft(first.key().replaceFirst("\\]\\S*", "]"), selectors, decorators);
  }

  private static List<Selector> selectors(Entry entry, Function<String, Selector> parser) {
    boolean item = entry.index() >= 0 && entry.path().size() == 1;
    if (!item && !entry.path().isEmpty()) {
      throw entry.error("expected a pattern or a list of patterns.");
    }
    List<?> patterns = item ? List.of(entry.value()) : Option.items(entry.value());
    return entry.blaming(() -> patterns.stream().map(Object::toString).map(parser).toList());
  }

  /** The method patterns of all rules. */
  public List<Selector> methodSelectors() {
    return rules.stream()
        .flatMap(rule -> rule.selectors().stream())
        .filter(Selector.ByMethod.class::isInstance)
        .toList();
  }

  /** Checks every name and value. */
  public Settings check(Catalogue catalogue) {
    return new Settings(
        global.stream()
            .flatMap(entries -> DecoratorBlock.read(entries, catalogue).stream())
            .toList(),
        rules.stream()
            .map(
                rule ->
                    new Rule(
                        rule.key(),
                        List.copyOf(rule.selectors()),
                        DecoratorBlock.read(rule.decorators(), catalogue)))
            .toList());
  }
}
