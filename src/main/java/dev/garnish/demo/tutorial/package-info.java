/** The code of docs/tutorial.md. */
@NullMarked
package dev.garnish.demo.tutorial;

import org.jspecify.annotations.NullMarked;
