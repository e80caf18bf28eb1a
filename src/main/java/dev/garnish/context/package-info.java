/**
 * What surrounds a call: who made it, its deadlines, and its cancellation. Built-ins may use it.
 * Internal.
 */
@NullMarked
package dev.garnish.context;

import org.jspecify.annotations.NullMarked;
