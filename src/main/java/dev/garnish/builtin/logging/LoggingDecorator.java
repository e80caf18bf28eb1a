package dev.garnish.builtin.logging;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Logging;
import dev.garnish.secret.SecretNames;
import java.util.stream.Stream;

/** Runs {@link Logging}. */
public final class LoggingDecorator implements Decorator<Logging> {

  @Override
  public void check(Logging options) {
    if (Stream.of(options.mask()).map(SecretNames::uniform).anyMatch(String::isEmpty)) {
      throw new IllegalArgumentException("a mask needs at least one letter or digit.");
    }
  }

  @Override
  public boolean weakens(Logging before, Logging after) {
    return (after.arguments() && !before.arguments()) || (after.result() && !before.result());
  }

  @Override
  public Layer decorate(Logging options, DecoratedMethod method) {
    return options.level() == Logging.Level.OFF ? Call::proceed : new LoggingLayer(options, method);
  }
}
