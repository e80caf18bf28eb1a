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
@interface Announce {

  @Component
  class Wrapper implements Decorator<Announce> {
    @Override
    public Layer decorate(Announce options, DecoratedMethod method) {
      return call -> {
        String before = "Calling " + method.name() + "\n";
        Object result = call.proceed();
        return before + result + "Done\n";
      };
    }
  }
}
