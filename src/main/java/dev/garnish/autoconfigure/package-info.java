/**
 * Wiring only. Every bean yields to one of the same type that the application declares. Internal.
 */
@NullMarked
package dev.garnish.autoconfigure;

import org.jspecify.annotations.NullMarked;
