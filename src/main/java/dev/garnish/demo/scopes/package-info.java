/** Python's LEGB rule, for options: one option set at every scope, the nearest winning. */
@NullMarked
package dev.garnish.demo.scopes;

import org.jspecify.annotations.NullMarked;
