/** The built-in decorators' annotations. */
@NullMarked
package dev.garnish.annotation;

import org.jspecify.annotations.NullMarked;
