package dev.garnish.demo.own;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

/** Numbers a method's results: 1, 2, 3. */
@Decoration
@Retention(RUNTIME)
@interface Numbered {}
