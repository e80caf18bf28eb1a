/** For tests of decorators and of routes. It needs no test library. */
@NullMarked
package dev.garnish.test;

import org.jspecify.annotations.NullMarked;
