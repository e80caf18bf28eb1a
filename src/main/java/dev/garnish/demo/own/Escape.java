package dev.garnish.demo.own;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

/** Makes the result safe inside HTML. As a protection, it cannot be switched off over HTTP. */
@Decoration(kind = Decoration.Kind.PROTECTION)
@Retention(RUNTIME)
@interface Escape {}
