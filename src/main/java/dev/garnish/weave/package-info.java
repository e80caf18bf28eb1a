/** The way in through the method itself: rewrites a method while it has layers on. Internal. */
@NullMarked
package dev.garnish.weave;

import org.jspecify.annotations.NullMarked;
