/** The logging decorator, and the bounded, masking renderer behind it. Internal. */
@NullMarked
package dev.garnish.builtin.logging;

import org.jspecify.annotations.NullMarked;
