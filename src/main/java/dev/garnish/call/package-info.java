/** What runs on a call: a chain of layers over a body. Internal. */
@NullMarked
package dev.garnish.call;

import org.jspecify.annotations.NullMarked;
