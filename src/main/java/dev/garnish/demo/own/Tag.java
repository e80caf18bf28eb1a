package dev.garnish.demo.own;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;

/** Wraps the result in an HTML element. */
@Decoration
@Repeatable(Tag.All.class)
@Retention(RUNTIME)
@interface Tag {
  String value();

  @Retention(RUNTIME)
  @interface All {
    Tag[] value();
  }
}
