package dev.garnish.demo.quote;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

/** Makes a method slow and flaky, as a far-away system is. Switch it off to see the method well. */
@Decoration
@Retention(RUNTIME)
@interface Faulty {
  /** How long each call takes, in milliseconds. */
  int millis() default 300;

  /** One call in so many fails. */
  int every() default 4;
}
