package dev.garnish.call;

/**
 * Says whether one decorator's own code is running on this thread. If that code calls a bean that
 * has the same decorator, as a tracer calls an {@code ObservationHandler}, the call skips that
 * layer; otherwise it would recurse without end.
 */
final class ReentryGuard {
  /** Of arrays, so that no pooled thread keeps a class loader alive. */
  private static final ClassValue<ThreadLocal<boolean[]>> FLAGS =
      new ClassValue<>() {
        @Override
        protected ThreadLocal<boolean[]> computeValue(Class<?> annotation) {
          return ThreadLocal.withInitial(() -> new boolean[1]);
        }
      };

  private final ThreadLocal<boolean[]> flags;

  ReentryGuard(Class<?> annotation) {
    this.flags = FLAGS.get(annotation);
  }

  /** This thread's flag. Whoever sets it must put back what was there. */
  boolean[] flag() {
    return flags.get();
  }
}
