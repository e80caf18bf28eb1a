/** The routes of the {@code woven} profile. */
@NullMarked
package dev.garnish.demo.woven;

import org.jspecify.annotations.NullMarked;
