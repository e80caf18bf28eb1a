/** The validate decorator. Internal, and loaded only with Jakarta Bean Validation. */
@NullMarked
package dev.garnish.builtin.validate;

import org.jspecify.annotations.NullMarked;
