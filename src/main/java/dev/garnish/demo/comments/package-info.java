/** A login check in front of a real database. */
@NullMarked
package dev.garnish.demo.comments;

import org.jspecify.annotations.NullMarked;
