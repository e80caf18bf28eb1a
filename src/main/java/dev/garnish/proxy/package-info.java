/** The way in through Spring AOP: Garnish's advice, and what a proxy can intercept. Internal. */
@NullMarked
package dev.garnish.proxy;

import org.jspecify.annotations.NullMarked;
