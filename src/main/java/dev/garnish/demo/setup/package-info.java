/** What any application needs around its routes: accounts, input limits and error replies. */
@NullMarked
package dev.garnish.demo.setup;

import org.jspecify.annotations.NullMarked;
