/** Decorates objects and functions that are not beans. Internal. */
@NullMarked
package dev.garnish.function;

import org.jspecify.annotations.NullMarked;
