/** Estimates where a captured call spends its time, from samples of its stack. Internal. */
@NullMarked
package dev.garnish.builtin.sampling;

import org.jspecify.annotations.NullMarked;
