/** A slow route in plain Spring code, with no decorator. */
@NullMarked
package dev.garnish.demo.sales;

import org.jspecify.annotations.NullMarked;
