package dev.garnish.builtin.capture;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One captured call and those beneath it, while they are being recorded. Later results end on other
 * threads, so the tree is the lock for all its nodes.
 */
final class CallTree {
  private static final int MAX_NODES = 200;
  private static final int MAX_DEPTH = 20;

  private final long start = System.nanoTime();
  private final Node root;
  private int nodes = 1;
  private volatile Runnable whenChanged = () -> {};

  CallTree(String method) {
    root = new Node(method, 1, start);
  }

  Node root() {
    return root;
  }

  /**
   * All the calls of one method from one parent. The first stands for them, unless a later one
   * fails.
   */
  final class Node {
    private final String method;
    private final int depth;
    private final long began;
    private final Map<String, Node> children = new LinkedHashMap<>();
    private int count;
    private int ended;
    private int failures;
    private int cut;
    private long nanos;
    private @Nullable RenderedValues shown;

    private Node(String method, int depth, long began) {
      this.method = method;
      this.depth = depth;
      this.began = began;
      this.count = depth == 1 ? 1 : 0;
    }

    /** Counts a call beneath this one. Null if the tree has no room for it. */
    @Nullable Node child(String called) {
      synchronized (CallTree.this) {
        Node child = children.get(called);
        if (child == null) {
          if (nodes == MAX_NODES || depth == MAX_DEPTH) {
            cut++;
            return null;
          }
          nodes++;
          child = new Node(called, depth + 1, System.nanoTime());
          children.put(called, child);
        }
        child.count++;
        return child;
      }
    }

    void end(long took, RenderedValues outcome) {
      boolean last;
      synchronized (CallTree.this) {
        if (outcome.failure() != null ? failures++ == 0 : shown == null) {
          shown = outcome;
        }
        nanos += took;
        last = ++ended == count;
      }
      if (last) {
        whenChanged.run();
      }
    }

    /**
     * For calls beneath that end after the captured one, if only by a moment, as when both return
     * one future.
     */
    void whenChanged(Runnable action) {
      whenChanged = action;
    }

    /**
     * The tree from here down as it is now, with the time and outcome of one ending of this call.
     */
    CapturedCall snapshot(long took, RenderedValues outcome) {
      synchronized (CallTree.this) {
        return view(took, outcome, outcome.failure() == null ? 0 : 1, false);
      }
    }

    private CapturedCall view(long took, RenderedValues outcome, int failed, boolean running) {
      List<CapturedCall> calls = new ArrayList<>();
      for (Node child : children.values()) {
        calls.add(
            child.view(
                child.ended == 0 ? System.nanoTime() - child.began : child.nanos,
                requireNonNullElse(child.shown, RenderedValues.NONE),
                child.failures,
                child.ended < child.count));
      }
      return new CapturedCall(
          method, outcome, began - start, took, count, failed, cut, running, List.copyOf(calls));
    }
  }
}
