/** Decorators written as a user would write them, and the routes that wear them. */
@NullMarked
package dev.garnish.demo.own;

import org.jspecify.annotations.NullMarked;
