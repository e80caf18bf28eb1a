package dev.garnish.settings;

import java.util.Map;

/**
 * A decorator written in source.
 *
 * @param options only those that the source sets
 */
public record DeclaredLayer(DecoratorType type, Map<String, Object> options) {}
