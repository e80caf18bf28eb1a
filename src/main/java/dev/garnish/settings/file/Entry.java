package dev.garnish.settings.file;

import static java.util.Objects.requireNonNullElse;

import dev.garnish.settings.Names;
import dev.garnish.settings.Placeholders;
import dev.garnish.settings.SettingsException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.Environment;

/**
 * One property under {@code garnish}, not yet checked.
 *
 * @param path the elements of its name after {@code garnish}; a list index is its digits
 * @param key its full name and where it is written, for messages
 * @param filled what placeholders did to its value
 */
record Entry(List<String> path, Object value, String key, ResolvedText filled) {
  private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("garnish");

  /** Lists a source's properties under {@code garnish}, with placeholders resolved. */
  static List<Entry> of(ConfigurationPropertySource source, Environment environment) {
    if (!(source instanceof IterableConfigurationPropertySource names)) {
      return List.of();
    }
    List<Entry> entries = new ArrayList<>();
    for (ConfigurationPropertyName name : names) {
      ConfigurationProperty property =
          ROOT.isAncestorOf(name) ? source.getConfigurationProperty(name) : null;
      if (property != null) {
        List<String> path =
            IntStream.range(1, name.getNumberOfElements())
                .mapToObj(i -> name.getElement(i, ConfigurationPropertyName.Form.ORIGINAL))
                .toList();
        Object value = property.getValue();
        ResolvedText filled =
            value instanceof CharSequence text
                ? ResolvedText.of(text.toString(), environment)
                : ResolvedText.NONE;
        entries.add(
            new Entry(
                path,
                value instanceof CharSequence ? filled.text() : value,
                Names.oneLine(name + where(property.getOrigin())),
                filled));
      }
    }
    return entries;
  }

  /** Where a source's first rule is written, if that is in a file. */
  static Optional<TextResourceOrigin> originOfRules(ConfigurationPropertySource source) {
    ConfigurationPropertyName rules = ROOT.append("rules");
    return (source instanceof IterableConfigurationPropertySource names
            ? names.stream()
            : Stream.<ConfigurationPropertyName>empty())
        .filter(rules::isAncestorOf)
        .findFirst()
        .map(source::getConfigurationProperty)
        .map(
            property ->
                unwrap(property.getOrigin()) instanceof TextResourceOrigin text
                        && text.getLocation() != null
                        && text.getResource() != null
                    ? text
                    : null);
  }

  private static @Nullable Origin unwrap(@Nullable Origin origin) {
    return origin instanceof PropertySourceOrigin source ? source.getOrigin() : origin;
  }

  private static String where(@Nullable Origin origin) {
    Origin actual = unwrap(origin);
    if (actual instanceof TextResourceOrigin text
        && text.getLocation() != null
        && text.getResource() != null) {
      return " (%s, line %d)"
          .formatted(
              requireNonNullElse(text.getResource().getFilename(), "a resource"),
              text.getLocation().getLine() + 1);
    }
    return "";
  }

  /** The first element in uniform spelling; empty at the end of the name. */
  String head() {
    return path.isEmpty() ? "" : Names.uniform(path.get(0));
  }

  /** The rest of the name in uniform spelling, without a list index. */
  String option() {
    return Names.uniform(String.join("", path)).replaceFirst("\\d+$", "");
  }

  Entry skip(int elements) {
    return new Entry(path.subList(elements, path.size()), value, key, filled);
  }

  /** The list index that the name continues with, or -1. */
  int index() {
    return head().matches("\\d{1,9}") ? Integer.parseInt(head()) : -1;
  }

  /** A heading with nothing under it, as is left when its keys are commented out. */
  boolean isEmptyHeading() {
    return path.isEmpty()
        && (value.equals("") || (value instanceof Map<?, ?> map && map.isEmpty()));
  }

  SettingsException error(String message) {
    return new SettingsException(explain(message));
  }

  /** Runs a step, and names this property if the step objects. */
  <T> T blaming(Supplier<T> step) {
    try {
      if (!filled.fault().isEmpty()) {
        throw new SettingsException(filled.fault());
      }
      return step.get();
    } catch (SettingsException e) {
      throw filled.placeholders().equals(Placeholders.NONE)
          ? new SettingsException(explain(e.getMessage()), e)
          : error(String.valueOf(e.getMessage()));
    }
  }

  private String explain(@Nullable String message) {
    return key
        + ": "
        + filled.placeholders().conceal(String.valueOf(message))
        + Names.falseSpace("The value", value.toString());
  }
}
