/** What Python does with class decorators, properties and descriptors. */
@NullMarked
package dev.garnish.demo.classes;

import org.jspecify.annotations.NullMarked;
