/**
 * Finds decorations, builds and swaps chains, runs them from one AOP advisor, and says at start-up
 * what cannot run. Internal.
 */
@NullMarked
package dev.garnish.engine;

import org.jspecify.annotations.NullMarked;
