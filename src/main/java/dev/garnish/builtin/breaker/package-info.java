/** Pausing a method that keeps failing. */
@NullMarked
package dev.garnish.builtin.breaker;

import org.jspecify.annotations.NullMarked;
