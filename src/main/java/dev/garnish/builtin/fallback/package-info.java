/** Answering a failure with another method. */
@NullMarked
package dev.garnish.builtin.fallback;

import org.jspecify.annotations.NullMarked;
