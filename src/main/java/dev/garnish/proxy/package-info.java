/**
 * The way in through Spring AOP: which beans get a proxy, and what each proxy intercepts. Internal.
 */
@NullMarked
package dev.garnish.proxy;

import org.jspecify.annotations.NullMarked;
