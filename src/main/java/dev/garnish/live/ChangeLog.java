package dev.garnish.live;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.garnish.settings.Names;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs every change of settings and remembers the latest. */
public final class ChangeLog {
  private static final Logger LOG = LoggerFactory.getLogger(ChangeLog.class);
  private static final int KEPT = 100;

  /**
   * One change.
   *
   * @param by a user's name or a file's path
   */
  public record Change(String at, String by, String what) {}

  @GuardedBy("this")
  private final Deque<Change> changes = new ArrayDeque<>();

  private final InstantSource clock;

  public ChangeLog(InstantSource clock) {
    this.clock = clock;
  }

  public void add(String by, String what) {
    Change change = new Change(clock.instant().toString(), Names.oneLine(by), Names.oneLine(what));
    LOG.info("Settings changed by {}: {}", change.by(), change.what());
    synchronized (this) {
      changes.addFirst(change);
      if (changes.size() > KEPT) {
        changes.removeLast();
      }
    }
  }

  /** Newest first. */
  public List<Change> recent() {
    synchronized (this) {
      return List.copyOf(changes);
    }
  }
}
