/** Trying again. */
@NullMarked
package dev.garnish.builtin.retry;

import org.jspecify.annotations.NullMarked;
