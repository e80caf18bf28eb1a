/** Limiting the rate of calls, on one instance or over a fleet. */
@NullMarked
package dev.garnish.builtin.ratelimit;

import org.jspecify.annotations.NullMarked;
