/** Ending slow calls. */
@NullMarked
package dev.garnish.builtin.timeout;

import org.jspecify.annotations.NullMarked;
