package dev.garnish.builtin.capture;

import static java.util.Objects.requireNonNull;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Layer;
import dev.garnish.builtin.rendering.CallText;
import dev.garnish.builtin.rendering.Renderers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Records one method's calls in the trees that are open on the thread. With a {@link KeepRule} it
 * is a capture layer, and opens a tree of its own too.
 */
final class RecordingLayer implements Layer {
  private static final int MAX_TEXTS = 16;

  private final ThreadLocal<@Nullable Frame> current;
  private final DecoratedMethod method;
  private final String name;
  private final Privacy privacy;
  private final Renderers renderers;
  private final @Nullable KeepRule keepRule;

  /** By their masks, which depend on the callers. */
  private final Map<Set<String>, CallText> texts = new ConcurrentHashMap<>();

  /** Which calls a capture layer keeps, and where. */
  record KeepRule(CapturedCalls.LayerBuffer buffer, long slowerThanNanos, boolean failuresOnly) {}

  RecordingLayer(
      ThreadLocal<@Nullable Frame> current,
      DecoratedMethod method,
      Privacy privacy,
      Renderers renderers,
      @Nullable KeepRule keepRule) {
    this.current = current;
    this.method = method;
    this.name = method.type().getName() + "#" + method.name();
    this.privacy = privacy;
    this.renderers = renderers;
    this.keepRule = keepRule;
  }

  @Override
  public @Nullable Object around(Call call) throws Throwable {
    Frame caller = current.get();
    if (keepRule == null && (caller == null || caller.nodes().isEmpty())) {
      return call.proceed();
    }
    boolean twin = caller != null && isTwinOf(caller);
    List<CallTree.Node> own = new ArrayList<>(1);
    List<CallTree.Node> nodes = new ArrayList<>(twin ? requireNonNull(caller).nodes() : List.of());
    if (caller != null && !twin) {
      caller.nodes().stream()
          .map(node -> node.child(name))
          .filter(Objects::nonNull)
          .forEach(own::add);
      nodes.addAll(own);
    }
    CallTree.Node root = keepRule == null || isRecursion(caller) ? null : new CallTree(name).root();
    if (root != null) {
      nodes.add(root);
    }
    Privacy both = caller == null ? privacy : privacy.and(caller.privacy());
    CallText text = text(both.masks());
    CallText.Begun begun =
        caller == null
            ? text.begin(call.arguments())
            : text.begin(call.arguments(), caller.begun());
    current.set(new Frame(caller, this, nodes, begun, both, twin));
    try {
      return call.observe(
          (result, failure, nanos) -> {
            if (!(failure == null ? both.result() : both.arguments())) {
              begun.conceal(failure == null ? result : failure);
            }
            boolean kept =
                keepRule != null
                    && nanos >= keepRule.slowerThanNanos()
                    && (failure != null || !keepRule.failuresOnly());
            if (own.isEmpty() && !kept) {
              return;
            }
            // Also for a repeat that will not be shown, to learn its secrets.
            RenderedValues outcome =
                new RenderedValues(
                    both.arguments() ? begun.arguments() : null,
                    failure == null && both.result() && text.hasResult()
                        ? begun.result(result)
                        : null,
                    failure == null ? null : begun.failure(failure, both.arguments()));
            own.forEach(node -> node.end(nanos, outcome));
            if (kept && root != null && keepRule != null) {
              keep(keepRule.buffer(), root, nanos, outcome);
            }
          });
    } finally {
      current.set(caller);
    }
  }

  private static void keep(
      CapturedCalls.LayerBuffer buffer, CallTree.Node root, long nanos, RenderedValues outcome) {
    long number = buffer.add(root.snapshot(nanos, outcome));
    root.whenChanged(() -> buffer.replace(number, root.snapshot(nanos, outcome)));
  }

  private boolean isTwinOf(Frame caller) {
    RecordingLayer other = caller.layer();
    return !caller.twin()
        && (other.keepRule == null) != (keepRule == null)
        && other.method.method().equals(method.method())
        && other.name.equals(name);
  }

  private boolean isRecursion(@Nullable Frame caller) {
    for (Frame frame = caller; frame != null; frame = frame.caller()) {
      if (equals(frame.layer())) {
        return true;
      }
    }
    return false;
  }

  private CallText text(Set<String> masks) {
    CallText known = texts.get(masks);
    if (known != null) {
      return known;
    }
    if (texts.size() >= MAX_TEXTS) {
      texts.clear();
    }
    return texts.computeIfAbsent(
        masks, all -> new CallText(method, all.toArray(String[]::new), renderers));
  }
}
