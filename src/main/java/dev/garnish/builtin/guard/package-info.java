/** The guard decorator, and the read-only subset of SpEL that it accepts. Internal. */
@NullMarked
package dev.garnish.builtin.guard;

import org.jspecify.annotations.NullMarked;
