package dev.garnish.demo.tutorial;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import java.lang.annotation.Retention;
import org.springframework.stereotype.Component;

@Decoration
@Retention(RUNTIME)
@interface Repeat {
  int times() default 2;

  @Component
  class Wrapper implements Decorator<Repeat> {
    @Override
    public Layer decorate(Repeat options, DecoratedMethod method) {
      int times = options.times();
      return call -> {
        StringBuilder results = new StringBuilder();
        for (int i = 0; i < times; i++) {
          results.append(call.proceed());
        }
        return results.toString();
      };
    }
  }
}
