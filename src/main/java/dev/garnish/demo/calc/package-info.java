/** The built-in decorators on arithmetic: timing, logging, guards, caching and validation. */
@NullMarked
package dev.garnish.demo.calc;

import org.jspecify.annotations.NullMarked;
