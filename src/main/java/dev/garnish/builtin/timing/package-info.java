/** The timing decorator. Internal. */
@NullMarked
package dev.garnish.builtin.timing;

import org.jspecify.annotations.NullMarked;
