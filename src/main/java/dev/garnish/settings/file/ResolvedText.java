package dev.garnish.settings.file;

import dev.garnish.settings.Names;
import dev.garnish.settings.Placeholders;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.util.PropertyPlaceholderHelper;

/**
 * A text with its placeholders resolved.
 *
 * @param fault empty unless a placeholder has no value
 * @param emptied whether it is blank because a property is, and not by a default
 */
record ResolvedText(String text, Placeholders placeholders, String fault, boolean emptied) {
  static final ResolvedText NONE = new ResolvedText("", Placeholders.NONE, "", false);

  private static final PropertyPlaceholderHelper PARSER =
      new PropertyPlaceholderHelper("${", "}", ":", '\\', true);

  static ResolvedText of(String written, Environment environment) {
    Map<String, String> filled = new HashMap<>();
    try {
      String text = environment.resolveRequiredPlaceholders(written);
      boolean blankByDefault = PARSER.replacePlaceholders(written, name -> null).isBlank();
      PARSER.replacePlaceholders(written, name -> note(name, environment, filled));
      if (!filled.isEmpty() && !text.isBlank()) {
        filled.put(text, written);
      }
      return new ResolvedText(
          text, new Placeholders(Map.copyOf(filled)), "", text.isBlank() && !blankByDefault);
    } catch (IllegalArgumentException e) {
      // Spring's message goes on to quote the text around it, which may be another property's.
      String cause =
          String.valueOf(e.getMessage()).lines().findFirst().orElse("").split(" in value ", 2)[0];
      return new ResolvedText(
          written,
          Placeholders.NONE,
          Names.oneLine(cause) + ". Set it, or give it a default as in ${NAME:default}.",
          false);
    }
  }

  private static @Nullable String note(
      String name, Environment environment, Map<String, String> filled) {
    String value = environment.getProperty(name);
    if (value != null) {
      Stream.concat(Stream.of(value), Stream.of(value.split(",")).map(String::strip))
          .filter(part -> !part.isBlank())
          .forEach(part -> filled.put(part, "${" + name + "}"));
    }
    return value;
  }
}
