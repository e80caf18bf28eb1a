/** The starter's one clock, and its background threads. Internal. */
@NullMarked
package dev.garnish.time;

import org.jspecify.annotations.NullMarked;
