/** Spans for calls. */
@NullMarked
package dev.garnish.builtin.tracing;

import org.jspecify.annotations.NullMarked;
