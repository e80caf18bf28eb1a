/**
 * Reads what a class's source says: its methods, their decorators and their self-calls. Internal.
 */
@NullMarked
package dev.garnish.scan;

import org.jspecify.annotations.NullMarked;
