/**
 * What the built-in decorators share. Each has a package of its own, written on the public
 * extension API. Internal.
 */
@NullMarked
package dev.garnish.builtin;

import org.jspecify.annotations.NullMarked;
