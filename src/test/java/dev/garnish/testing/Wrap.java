package dev.garnish.testing;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Puts its value and brackets around the result, so that a result shows the order of its layers.
 */
@Decoration
@Repeatable(Wrap.All.class)
@Retention(RUNTIME)
public @interface Wrap {
  String value() default "wrap";

  @Retention(RUNTIME)
  @interface All {
    Wrap[] value();
  }

  /** Its decorator. */
  class Wrapper implements Decorator<Wrap> {
    public final AtomicInteger built = new AtomicInteger();

    @Override
    public Layer decorate(Wrap options, DecoratedMethod method) {
      built.incrementAndGet();
      String name = options.value();
      return call -> name + "(" + call.proceed() + ")";
    }
  }
}
