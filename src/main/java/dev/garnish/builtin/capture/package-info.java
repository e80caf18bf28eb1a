/** Keeping recent calls, and the calls beneath them. */
@NullMarked
package dev.garnish.builtin.capture;

import org.jspecify.annotations.NullMarked;
