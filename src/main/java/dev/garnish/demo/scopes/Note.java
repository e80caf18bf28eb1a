package dev.garnish.demo.scopes;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

/** Logs a note on each call. As an observer, it can be retuned over HTTP. */
@Decoration(kind = Decoration.Kind.OBSERVER)
@Retention(RUNTIME)
@interface Note {
  String value() default "from the default";
}
