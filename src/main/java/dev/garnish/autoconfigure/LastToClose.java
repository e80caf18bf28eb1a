package dev.garnish.autoconfigure;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Created before the application's beans, so Spring destroys it after them. What it closes can thus
 * serve a task that drains at shutdown.
 */
final class LastToClose implements AutoCloseable {
  private final List<Runnable> actions = new CopyOnWriteArrayList<>();

  void add(Runnable close) {
    actions.add(close);
  }

  @Override
  public void close() {
    actions.forEach(Runnable::run);
  }
}
