/** Retry, fallback and the limits. They stand apart because other libraries use the same names. */
@NullMarked
package dev.garnish.annotation.resilience;

import org.jspecify.annotations.NullMarked;
