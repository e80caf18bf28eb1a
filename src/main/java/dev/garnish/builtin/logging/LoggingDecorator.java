package dev.garnish.builtin.logging;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Logging;
import dev.garnish.builtin.rendering.CallText;
import dev.garnish.builtin.rendering.Renderers;

/** Runs {@link Logging}. */
public final class LoggingDecorator implements Decorator<Logging> {

  private final Renderers renderers;

  public LoggingDecorator(Renderers renderers) {
    this.renderers = renderers;
  }

  @Override
  public void check(Logging options) {
    CallText.check(options.mask());
  }

  @Override
  public boolean weakens(Logging before, Logging after) {
    return (after.arguments() && !before.arguments()) || (after.result() && !before.result());
  }

  @Override
  public Layer decorate(Logging options, DecoratedMethod method) {
    return options.level() == Logging.Level.OFF
        ? Call::proceed
        : new LoggingLayer(options, method, renderers);
  }
}
