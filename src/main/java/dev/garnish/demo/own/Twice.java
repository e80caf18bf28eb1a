package dev.garnish.demo.own;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

/** Calls the method twice and joins the results. */
@Decoration
@Retention(RUNTIME)
@interface Twice {}
