package dev.garnish.builtin.route;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Route;

/** Gives {@link Route} a layer to switch. A route that is off is refused before it is called. */
public final class RouteDecorator implements Decorator<Route> {

  @Override
  public Layer decorate(Route options, DecoratedMethod method) {
    return Call::proceed;
  }
}
