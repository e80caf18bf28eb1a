package shop;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import java.lang.annotation.Retention;

@Decoration
@Retention(RUNTIME)
public @interface Suffix {
  String value() default "!";
}
