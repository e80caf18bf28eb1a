/** The call-count decorator. Internal. */
@NullMarked
package dev.garnish.builtin.count;

import org.jspecify.annotations.NullMarked;
