/**
 * The route decorator's place in a stack. The web package registers and serves the route. Internal.
 */
@NullMarked
package dev.garnish.builtin.route;

import org.jspecify.annotations.NullMarked;
