/** What retry, fallback and the limits share. */
@NullMarked
package dev.garnish.builtin.resilience;

import org.jspecify.annotations.NullMarked;
