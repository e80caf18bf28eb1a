package dev.garnish.inside;

import dev.garnish.DecoratedMethod;
import dev.garnish.context.LayerAction;
import dev.garnish.context.NoteTaker;
import dev.garnish.context.NoteTakers;
import dev.garnish.inside.observation.ObservedWork;
import dev.garnish.inside.sampling.Profile;
import dev.garnish.support.rendering.CallDescription;
import dev.garnish.support.rendering.CallText;
import dev.garnish.support.rendering.PrivacyScope;
import io.micrometer.context.ContextRegistry;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a thread is doing for the captured calls that it works for: a recorded call, or a request
 * outside its handler. Executors that propagate context carry it to their threads.
 */
final class Frame implements NoteTaker {
  static {
    ContextRegistry.getInstance()
        .registerThreadLocalAccessor(
            "garnish.capture", Frame::current, Frame::takeOver, () -> setCurrent(null));
  }

  private final List<Position> positions;
  private final @Nullable Recorded call;

  /** Null once this call has returned, so that work which outlives it holds no chain of frames. */
  private volatile @Nullable Frame caller;

  private volatile boolean returned;
  private volatile @Nullable LastWork lastWork;

  private record LastWork(Thread thread, ObservedWork work) {}

  /**
   * A frame's place in one tree.
   *
   * @param exact false if the node only stands in: for a call that found no room, or a request
   */
  record Position(Recording recording, CallTree.Node node, boolean exact) {}

  /**
   * The call that a frame is for.
   *
   * @param twin whether this is the second of a method's capture and follow layers
   */
  record Recorded(RecordingLayer layer, CallDescription description, boolean twin) {}

  Frame(@Nullable Frame caller, List<Position> positions, @Nullable Recorded call) {
    this.caller = caller;
    this.positions = positions;
    this.call = call;
  }

  static Frame ofRequest(Recording recording) {
    return new Frame(null, List.of(new Position(recording, recording.root(), false)), null);
  }

  static @Nullable Frame current() {
    return (Frame) NoteTakers.current();
  }

  /** Also tells each profile whether this thread now works for its call. */
  static void setCurrent(@Nullable Frame next) {
    Frame previous = current();
    NoteTakers.setCurrent(next);
    forEachOnlyIn(previous, next, Profile::leave);
    forEachOnlyIn(next, previous, Profile::enter);
  }

  /** A task that repeats for ever must not go on adding to the call that scheduled it. */
  private static void takeOver(Frame frame) {
    boolean stale =
        frame.positions.stream().allMatch(position -> position.recording().isLongOver());
    setCurrent(stale ? null : frame);
  }

  private static void forEachOnlyIn(
      @Nullable Frame frame, @Nullable Frame other, Consumer<Profile> action) {
    if (frame != null) {
      for (Position position : frame.positions) {
        if (other == null || !other.isIn(position.recording())) {
          action.accept(position.recording().profile());
        }
      }
    }
  }

  private boolean isIn(Recording recording) {
    for (Position position : positions) {
      if (position.recording().equals(recording)) {
        return true;
      }
    }
    return false;
  }

  List<Position> positions() {
    return positions;
  }

  @Nullable Recorded call() {
    return call;
  }

  /** Whether a call from here would be an entry in some tree. */
  boolean takesChildren() {
    for (Position position : positions) {
      if (position.exact()) {
        return true;
      }
    }
    return false;
  }

  /** Whether a call through that layer is running here or further out. */
  boolean isInside(RecordingLayer layer) {
    for (Frame frame = this; frame != null; frame = frame.caller) {
      if (!frame.returned && frame.call != null && frame.call.layer().equals(layer)) {
        return true;
      }
    }
    return false;
  }

  /** What is hidden here. While a handler's answer is written, that is what the handler hid. */
  @Nullable PrivacyScope scope() {
    PrivacyScope scope = PrivacyScope.current();
    return scope == null && !positions.isEmpty() ? positions.get(0).recording().scope() : scope;
  }

  /** Makes this the thread's frame while its call runs. */
  void enter() {
    setCurrent(this);
  }

  /** The call has returned, so the thread works for its caller again. */
  void leave() {
    Frame outer = caller;
    returned = true;
    caller = null;
    setCurrent(outer);
  }

  void addWork(ObservedWork work, long start, long nanos, @Nullable String error) {
    for (Position position : positions) {
      position
          .node()
          .addWork(
              new EntryDetails.WorkLine(work, position.recording().phase()), start, nanos, error);
    }
    lastWork = new LastWork(Thread.currentThread(), work);
  }

  /** The work that this thread ended last here; null if another thread has ended some since. */
  @Nullable ObservedWork lastWork() {
    LastWork last = lastWork;
    return last != null && last.thread().equals(Thread.currentThread()) ? last.work() : null;
  }

  void addRows(ObservedWork statement, int rows) {
    for (Position position : positions) {
      EntryDetails.WorkLine line =
          new EntryDetails.WorkLine(statement, position.recording().phase());
      position.node().amend(details -> details.addRows(line, rows));
    }
  }

  @Override
  public Consumer<LayerAction> about(DecoratedMethod method, String layer) {
    return new LayerNotes(this, method, layer);
  }

  /** A note's text, unless it repeats what is hidden here. */
  String shown(String text) {
    PrivacyScope scope = call == null ? scope() : call.description().scope();
    return CallText.escaped(
        scope == null || scope.allows(text) ? PrivacyScope.masked(text, scope) : "***");
  }

  void add(DecoratedMethod method, String layer, String text, EntryDetails.Deed deed) {
    for (Position position : positions) {
      EntryDetails.Note note =
          new EntryDetails.Note(nameAt(position, method), layer, text, deed, null);
      position.node().amend(details -> details.add(note));
    }
  }

  /** How a note on that entry names the method; null if the entry is the method's own. */
  @Nullable String nameAt(Position position, DecoratedMethod method) {
    boolean own =
        call == null ? position.recording().isFor(method) : position.exact() && isFor(method);
    return own ? null : RecordingLayer.nameOf(method);
  }

  /** Whether this is the frame of a call to that method. */
  boolean isFor(DecoratedMethod method) {
    return call != null && call.layer().isOn(method);
  }
}
