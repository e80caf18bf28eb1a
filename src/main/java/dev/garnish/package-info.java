/** The extension API: what you need to write a decorator, or to decorate without a bean. */
@NullMarked
package dev.garnish;

import org.jspecify.annotations.NullMarked;
