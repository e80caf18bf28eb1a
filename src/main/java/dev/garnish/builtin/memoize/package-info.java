/** The memoize decorator. Internal. */
@NullMarked
package dev.garnish.builtin.memoize;

import org.jspecify.annotations.NullMarked;
