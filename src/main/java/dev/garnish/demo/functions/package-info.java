/** Closures, function factories, and decorating without a bean. */
@NullMarked
package dev.garnish.demo.functions;

import org.jspecify.annotations.NullMarked;
