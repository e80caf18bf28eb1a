/** Limiting the calls in flight. */
@NullMarked
package dev.garnish.builtin.bulkhead;

import org.jspecify.annotations.NullMarked;
