/**
 * The sample application: each classic Python decorator idiom as an endpoint, on the public API
 * alone.
 */
@NullMarked
package dev.garnish.demo;

import org.jspecify.annotations.NullMarked;
