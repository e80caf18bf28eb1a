package dev.garnish.settings.file;

import dev.garnish.settings.Catalogue;
import dev.garnish.settings.ConfiguredOption;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.Option;
import dev.garnish.settings.Placeholders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What stands under a {@code decorators} key.
 *
 * @param named each decorator there, those without any option too
 */
record DecoratorBlock(List<ConfiguredOption> settings, List<DecoratorType> named) {
  private record Slot(DecoratorType type, Option option) {}

  static DecoratorBlock read(List<Entry> entries, Catalogue catalogue) {
    Map<Slot, List<Entry>> slots = new LinkedHashMap<>();
    Set<DecoratorType> named = new LinkedHashSet<>();
    for (Entry entry : entries) {
      if (entry.isEmptyHeading()) {
        continue;
      }
      int length = nameLength(entry, catalogue);
      DecoratorType type = entry.blaming(() -> catalogue.named(dashed(entry, length)));
      named.add(type);
      Entry rest = entry.skip(length);
      if (rest.isEmptyHeading()) {
        continue;
      }
      if (rest.path().isEmpty()) {
        throw entry.error("expected options. To switch it, write '" + type.name() + ".enabled'.");
      }
      if (rest.index() >= 0) {
        throw entry.error(
            "options are not a list. Write them like '" + type.name() + ": { enabled: true }'.");
      }
      int size = rest.path().size();
      int optionLength = size > 1 && rest.skip(size - 1).index() >= 0 ? size - 1 : size;
      // YAML reads the key "on" as a boolean.
      Option option =
          entry.blaming(() -> type.option(dashed(rest, optionLength).replaceFirst("^true$", "on")));
      slots
          .computeIfAbsent(new Slot(type, option), slot -> new ArrayList<>())
          .add(rest.skip(optionLength));
    }
    List<ConfiguredOption> settings = new ArrayList<>();
    slots.forEach((slot, values) -> settings.add(setting(slot, values)));
    return new DecoratorBlock(List.copyOf(settings), List.copyOf(named));
  }

  /** An environment variable spells {@code login-check} as one element or as two. */
  private static int nameLength(Entry entry, Catalogue catalogue) {
    if (entry.path().isEmpty() || entry.index() >= 0) {
      throw entry.error(
          "decorators are not a list of names. Give each its options, as in 'decorators: { logging:"
              + " { enabled: true } }'.");
    }
    for (int length = entry.path().size() - 1; length > 1; length--) {
      if (catalogue.find(dashed(entry, length)).isPresent()) {
        return length;
      }
    }
    return 1;
  }

  private static String dashed(Entry entry, int length) {
    return String.join("-", entry.path().subList(0, length));
  }

  private static ConfiguredOption setting(Slot slot, List<Entry> entries) {
    Entry first = entries.get(0);
    if (entries.stream().map(Entry::index).distinct().count() < entries.size()
        || (entries.size() > 1 && entries.stream().anyMatch(entry -> entry.index() < 0))) {
      throw first.error("it is set twice, in two spellings.");
    }
    if (slot.type().isProtection()
        && entries.stream().anyMatch(entry -> entry.filled().emptied())) {
      throw first.error(
          "its placeholder is set but empty, which would leave the protection without this"
              + " option.");
    }
    Object raw =
        first.index() < 0
            ? first.value()
            : entries.stream()
                .sorted(Comparator.comparingInt(Entry::index))
                .map(Entry::value)
                .toList();
    Placeholders placeholders =
        entries.stream()
            .map(entry -> entry.filled().placeholders())
            .reduce(Placeholders.NONE, Placeholders::and);
    Entry whole =
        new Entry(
            first.path(),
            first.value(),
            first.key(),
            new ResolvedText("", placeholders, "", false));
    return new ConfiguredOption(
        slot.type(),
        slot.option(),
        whole.blaming(() -> slot.type().accept(slot.option(), raw)),
        first.key(),
        placeholders);
  }
}
