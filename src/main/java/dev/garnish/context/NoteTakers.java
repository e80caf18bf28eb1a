package dev.garnish.context;

import org.jspecify.annotations.Nullable;

/** Holds each thread's {@link NoteTaker}. */
public final class NoteTakers {
  private static final ThreadLocal<@Nullable NoteTaker> CURRENT = new ThreadLocal<>();

  /**
   * Spares every layer a look at its thread until something has been captured. It need not be
   * volatile: a thread that has a note taker has set it itself.
   */
  private static boolean used;

  private NoteTakers() {}

  public static @Nullable NoteTaker current() {
    return used ? CURRENT.get() : null;
  }

  public static void setCurrent(@Nullable NoteTaker taker) {
    if (!used) {
      used = true;
    }
    CURRENT.set(taker);
  }
}
