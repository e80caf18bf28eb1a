package dev.garnish.demo.own;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import java.time.Clock;
import java.time.LocalDate;
import org.springframework.stereotype.Component;

/** A class as a decorator: it is a bean, so it can have dependencies. */
@Component
final class Signer implements Decorator<Signed> {
  private final Clock clock;

  Signer(Clock clock) {
    this.clock = clock;
  }

  @Override
  public Layer decorate(Signed options, DecoratedMethod method) {
    String name = options.value();
    return call -> call.map(text -> text + "\n-- " + name + ", " + LocalDate.now(clock));
  }
}
