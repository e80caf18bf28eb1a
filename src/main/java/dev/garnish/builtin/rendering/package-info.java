/**
 * Writes a call's values as text: bounded, masked, and without running or loading anything.
 * Internal.
 */
@NullMarked
package dev.garnish.builtin.rendering;

import org.jspecify.annotations.NullMarked;
