/**
 * The model of settings, and the resolver that lays them over a method's source. Only {@link
 * dev.garnish.settings.OverrideStore} and the types in its signatures are public API.
 */
@NullMarked
package dev.garnish.settings;

import org.jspecify.annotations.NullMarked;
