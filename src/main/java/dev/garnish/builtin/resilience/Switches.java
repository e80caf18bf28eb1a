package dev.garnish.builtin.resilience;

import dev.garnish.DecoratedMethod;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Lets a layer put its options into state that it shares with its predecessor, once they are in
 * force.
 */
public final class Switches {
  private Switches() {}

  /** Runs the action each time that the layer comes on, before any call meets it. */
  public static void whenOn(DecoratedMethod method, Runnable action) {
    AtomicInteger switches = new AtomicInteger();
    method.whenSwitched(
        () -> {
          if (switches.incrementAndGet() % 2 != 0) {
            action.run();
          }
        });
  }
}
