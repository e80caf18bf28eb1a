/**
 * Decides which chain each method has: plans, checks, publishes and shows it. Only {@link
 * dev.garnish.engine.LayerView} is public API.
 */
@NullMarked
package dev.garnish.engine;

import org.jspecify.annotations.NullMarked;
