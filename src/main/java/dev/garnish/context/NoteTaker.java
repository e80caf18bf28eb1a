package dev.garnish.context;

import dev.garnish.DecoratedMethod;

/** Hears what layers do to the calls on one thread, while a captured call is running there. */
public interface NoteTaker {

  /** A layer says something of its own. */
  void note(DecoratedMethod method, String layer, String text);

  /** A layer gave the caller a value without running the method, as a cache does. */
  void answered(DecoratedMethod method, String layer);

  /** A layer gave the caller a value in place of this failure. */
  void recovered(DecoratedMethod method, String layer, Throwable failure);

  /** A layer refused the call, or cut it short. */
  void refused(DecoratedMethod method, String layer);

  /** A layer is about to make one attempt or more. */
  Attempts attempts(DecoratedMethod method, String layer);

  /** The attempts at one call, one after the other. */
  interface Attempts {
    void began();

    void failed(Throwable failure);
  }
}
