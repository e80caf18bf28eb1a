/**
 * One way to handle every kind of result that completes after its method has returned. Internal.
 */
@NullMarked
package dev.garnish.result;

import org.jspecify.annotations.NullMarked;
