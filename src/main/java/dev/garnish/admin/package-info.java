/**
 * The actuator endpoints, and the console that is their client. Internal; their HTTP form is the
 * contract.
 */
@NullMarked
package dev.garnish.admin;

import org.jspecify.annotations.NullMarked;
