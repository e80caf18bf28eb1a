package dev.garnish.settings;

import java.util.Map;

/**
 * A decorator written in source.
 *
 * @param options only those that the source sets
 */
public record Use(DecoratorType type, Map<String, Object> options) {}
