/**
 * Reads Micrometer's observations as statements and remote calls, without their values. Internal.
 */
@NullMarked
package dev.garnish.builtin.observation;

import org.jspecify.annotations.NullMarked;
