package dev.garnish.settings.file;

import dev.garnish.settings.Catalogue;
import dev.garnish.settings.ConfiguredOption;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.Option;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads what stands under a {@code decorators} key: decorator, option, value. */
final class DecoratorBlock {

  private record Slot(DecoratorType type, Option option) {}

  private DecoratorBlock() {}

  static List<ConfiguredOption> read(List<Entry> entries, Catalogue catalogue) {
    Map<Slot, List<Entry>> slots = new LinkedHashMap<>();
    for (Entry entry : entries) {
      if (entry.isEmptyHeading()) {
        continue;
      }
      int length = nameLength(entry, catalogue);
      DecoratorType type = entry.blaming(() -> catalogue.named(dashed(entry, length)));
      Entry rest = entry.skip(length);
      if (rest.isEmptyHeading()) {
        continue;
      }
      if (rest.path().isEmpty()) {
        throw entry.error("expected options. To switch it, write '" + type.name() + ".enabled'.");
      }
      int size = rest.path().size();
      int optionLength = size > 1 && rest.skip(size - 1).index() >= 0 ? size - 1 : size;
      Option option = entry.blaming(() -> type.option(dashed(rest, optionLength)));
      slots
          .computeIfAbsent(new Slot(type, option), slot -> new ArrayList<>())
          .add(rest.skip(optionLength));
    }
    List<ConfiguredOption> settings = new ArrayList<>();
    slots.forEach((slot, values) -> settings.add(setting(slot, values)));
    return List.copyOf(settings);
  }

  /** An environment variable spells {@code login-check} as one element or as two. */
  private static int nameLength(Entry entry, Catalogue catalogue) {
    if (entry.path().isEmpty()) {
      throw entry.error("expected decorators' names, each with its options.");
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
    if (entries.stream().map(Entry::index).distinct().count() < entries.size()) {
      throw first.error("it is set twice, in two spellings.");
    }
    Object raw =
        first.index() < 0
            ? first.value()
            : entries.stream()
                .sorted(Comparator.comparingInt(Entry::index))
                .map(Entry::value)
                .toList();
    Object value = first.blaming(() -> slot.type().accept(slot.option(), raw));
    return new ConfiguredOption(slot.type(), slot.option(), value, first.key());
  }
}
