package dev.garnish.demo.own;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

/** Frames the result with lines of {@code *}. */
@Decoration
@Retention(RUNTIME)
@interface Stars {}
