package dev.garnish.settings;

/**
 * One configured value.
 *
 * @param key the property that holds it
 */
public record ConfiguredOption(DecoratorType type, Option option, Object value, String key) {

  /** Whether this says {@code enabled: true} of something that settings can attach. */
  boolean attaches() {
    return option.name().equals(Option.ENABLED) && value.equals(true) && !type.isFixedInSource();
  }

  @Override
  public String toString() {
    return type.name() + "." + option.name() + "=" + option.display(value);
  }
}
