/** Read-only SpEL over a method's arguments, checked before any call. Internal. */
@NullMarked
package dev.garnish.builtin.expression;

import org.jspecify.annotations.NullMarked;
