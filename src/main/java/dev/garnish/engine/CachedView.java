package dev.garnish.engine;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A view of the engine that is worked out again only when the engine has changed. */
final class CachedView<T> implements Supplier<T> {
  private final Engine engine;
  private final Supplier<T> work;
  private volatile @Nullable Entry<T> last;

  private record Entry<T>(Engine.Revision revision, T value) {}

  CachedView(Engine engine, Supplier<T> work) {
    this.engine = engine;
    this.work = work;
  }

  /** The revision is read first, so a change in the meantime only costs the work once more. */
  @Override
  public T get() {
    Engine.Revision now = engine.revision();
    Entry<T> known = last;
    if (known == null || !known.revision().equals(now)) {
      known = new Entry<>(now, work.get());
      last = known;
    }
    return known.value();
  }
}
