package dev.garnish.inside;

import dev.garnish.DecoratedMethod;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Records the attempts at one call, once there is a second. They go on the method's own entry. If
 * it has none, or that shows another call's attempts already, each retry becomes a note.
 */
final class AttemptLog {
  private static final int MAX_ATTEMPTS = 100;

  private final Frame frame;
  private final DecoratedMethod method;
  private final String layer;

  /** Trees read it while it grows. */
  private final List<EntryDetails.Attempt> attempts = new CopyOnWriteArrayList<>();

  /** Its class; null if a value is retried. */
  private volatile @Nullable String lastFailure;

  AttemptLog(Frame frame, DecoratedMethod method, String layer) {
    this.frame = frame;
    this.method = method;
    this.layer = layer;
  }

  void began() {
    if (attempts.size() == MAX_ATTEMPTS) {
      return;
    }
    attempts.add(new EntryDetails.Attempt(System.nanoTime(), 0, null));
    if (attempts.size() == 1) {
      return;
    }
    String failure = lastFailure;
    String text = failure == null ? "tried again" : "tried again after " + failure;
    for (Frame.Position position : frame.positions()) {
      EntryDetails.Note note =
          new EntryDetails.Note(
              frame.nameAt(position, method), layer, text, EntryDetails.Deed.RETRY, failure);
      boolean ownEntry = position.exact() && frame.isFor(method);
      position
          .node()
          .amend(
              details -> {
                if (!ownEntry || !details.showAttempts(attempts)) {
                  details.add(note);
                }
              });
    }
    lastFailure = null;
  }

  void failed(Throwable failure) {
    lastFailure = failure.getClass().getName();
    Frame.Recorded call = frame.call();
    if (call != null && frame.isFor(method) && !attempts.isEmpty()) {
      long began = attempts.get(attempts.size() - 1).began();
      attempts.set(
          attempts.size() - 1,
          new EntryDetails.Attempt(
              began, System.nanoTime() - began, call.description().failure(failure)));
    }
  }
}
