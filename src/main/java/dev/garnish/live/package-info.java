/**
 * Changes settings while the application runs: reloads, overrides, their stores and the change log.
 * Internal.
 */
@NullMarked
package dev.garnish.live;

import org.jspecify.annotations.NullMarked;
