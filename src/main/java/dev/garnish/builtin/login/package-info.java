/**
 * The login-check decorator, and the ways to learn who is calling. Only {@link
 * dev.garnish.builtin.login.Callers} is public API.
 */
@NullMarked
package dev.garnish.builtin.login;

import org.jspecify.annotations.NullMarked;
