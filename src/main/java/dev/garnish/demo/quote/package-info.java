/** A route over a service over a slow, flaky supplier: retry, fallback and limits. */
@NullMarked
package dev.garnish.demo.quote;

import org.jspecify.annotations.NullMarked;
