package dev.garnish.builtin.capture;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Layer;
import dev.garnish.builtin.rendering.CallText;
import dev.garnish.builtin.rendering.RenderedValues;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records one method's calls in the trees that are open on the thread. With a {@link KeepRule} it
 * is a capture layer, and opens a tree of its own too.
 */
final class RecordingLayer implements Layer {
  private final Recorder recorder;
  private final DecoratedMethod method;
  private final String name;
  private final CallText text;
  private final @Nullable KeepRule keepRule;

  RecordingLayer(
      Recorder recorder, DecoratedMethod method, CallText text, @Nullable KeepRule keepRule) {
    this.recorder = recorder;
    this.method = method;
    this.name = nameOf(method);
    this.text = text;
    this.keepRule = keepRule;
  }

  static String nameOf(DecoratedMethod method) {
    return method.type().getName() + "#" + method.name();
  }

  boolean isOn(DecoratedMethod other) {
    return other.method().equals(method.method())
        && other.type().equals(method.type())
        && other.name().equals(method.name());
  }

  @Override
  public @Nullable Object around(Call call) throws Throwable {
    Frame caller = Frame.current();
    if (keepRule != null || (caller != null && caller.takesChildren())) {
      return recordCall(call, caller);
    }
    return text.hasSecretsToKeep() ? text.proceedUnshown(call) : call.proceed();
  }

  private @Nullable Object recordCall(Call call, @Nullable Frame caller) throws Throwable {
    boolean twin = caller != null && isTwinOf(caller);
    if (twin && keepRule == null) {
      return proceedAsTwin(call, requireNonNull(caller));
    }
    CallText.Begun begun = text.beginRecorded(call.arguments());
    boolean opens = keepRule != null && (caller == null || !caller.isInside(this));
    Recording awaiting = null;
    List<CallTree.Node> entries = new ArrayList<>(1);
    List<Frame.Position> positions = new ArrayList<>(2);
    for (Frame.Position outer : caller == null ? List.<Frame.Position>of() : caller.positions()) {
      if (opens && outer.recording().awaits(method)) {
        awaiting = outer.recording();
      } else if (twin || !outer.exact()) {
        positions.add(outer);
      } else if (!outer.recording().isLongOver()) {
        CallTree.Node entry = outer.node().child(name);
        if (entry != null) {
          entries.add(entry);
        }
        positions.add(
            new Frame.Position(
                outer.recording(), requireNonNullElse(entry, outer.node()), entry != null));
      }
    }
    Recording own = opens ? open(awaiting, begun) : null;
    if (own != null) {
      positions.add(new Frame.Position(own, own.root(), true));
    }
    Frame frame = new Frame(caller, positions, new Frame.Recorded(this, begun, twin));
    if (own != null) {
      own.setCallFrame(frame);
    }
    Frame.setCurrent(frame);
    try {
      return begun
          .scope()
          .observe(
              call,
              (result, failure, nanos) -> {
                // Also for a repeat that will not be shown, to learn its secrets.
                RenderedValues values = begun.end(result, failure);
                entries.forEach(entry -> entry.end(nanos, values));
                if (own != null) {
                  own.endCall(nanos, values, failure);
                }
              });
    } finally {
      frame.markReturned();
      Frame.setCurrent(caller);
    }
  }

  /** The method's capture layer has this call already, with this layer's masks. */
  private @Nullable Object proceedAsTwin(Call call, Frame caller) throws Throwable {
    CallText.Begun begun = requireNonNull(caller.call()).begun();
    Frame frame = new Frame(caller, caller.positions(), new Frame.Recorded(this, begun, true));
    Frame.setCurrent(frame);
    try {
      return call.proceed();
    } finally {
      frame.markReturned();
      Frame.setCurrent(caller);
    }
  }

  private Recording open(@Nullable Recording request, CallText.Begun begun) {
    Recording recording = request == null ? recorder.startRecording(false) : request;
    String caller = recorder.callerName();
    String traceId = Recorder.traceId();
    recording.beginCall(
        name,
        new Recording.Subject(
            requireNonNull(keepRule),
            begun,
            caller == null ? null : begun.word("caller", caller),
            traceId == null ? null : begun.word("traceId", traceId)));
    return recording;
  }

  private boolean isTwinOf(Frame caller) {
    Frame.Recorded other = caller.call();
    return other != null
        && !other.twin()
        && (other.layer().keepRule == null) != (keepRule == null)
        && other.layer().isOn(method);
  }
}
