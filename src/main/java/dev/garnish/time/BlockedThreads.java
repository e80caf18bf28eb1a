package dev.garnish.time;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;

/**
 * The signals that some thread is blocked on. Completing one only wakes that thread, so it needs no
 * pool.
 */
@SuppressWarnings("CollectionUndefinedEquality") // Each signal is equal to itself alone.
public final class BlockedThreads {
  private static final Set<Object> SIGNALS = ConcurrentHashMap.newKeySet();

  private BlockedThreads() {}

  public static void add(Future<?> signal) {
    SIGNALS.add(signal);
  }

  public static void remove(Future<?> signal) {
    SIGNALS.remove(signal);
  }

  static boolean waitFor(Future<?> signal) {
    return SIGNALS.contains(signal);
  }
}
