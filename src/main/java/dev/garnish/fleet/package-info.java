/**
 * What instances tell each other through Redis, and the traffic figures that they add up. Internal.
 */
@NullMarked
package dev.garnish.fleet;

import org.jspecify.annotations.NullMarked;
