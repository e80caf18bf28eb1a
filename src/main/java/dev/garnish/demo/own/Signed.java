package dev.garnish.demo.own;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

/** Adds a signature after the result. */
@Decoration
@Retention(RUNTIME)
@interface Signed {
  String value();
}
