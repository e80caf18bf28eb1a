package dev.garnish.builtin.rendering;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How the values that were masked in one call, and in the calls beneath it, begin. That is enough
 * to recognise one that comes back under another name.
 */
final class Secrets {
  static final int PROBE = 32;

  private static final int MAX_KEPT = 64;

  /** A shorter number, or part of a text, is too likely to turn up by chance. */
  private static final int SHORTEST_PART = 4;

  private volatile List<String> probes = List.of();

  void remember(@Nullable Object value) {
    if (value instanceof String text) {
      add(text, 1);
      int space = text.indexOf(' '); // As in "Bearer abc", of which the rest gets passed on.
      if (space >= 0) {
        add(text.substring(space + 1), SHORTEST_PART);
      }
    } else if (value instanceof char[] text) {
      add(new String(text, 0, Math.min(text.length, PROBE)), 1);
    } else if (value instanceof UUID || value instanceof Long || value instanceof Integer) {
      add(value.toString(), SHORTEST_PART);
    }
  }

  /** When it is full, the first half stays, since those are the outermost call's own. */
  private synchronized void add(String text, int shortest) {
    String probe = text.substring(0, Math.min(text.length(), PROBE));
    if (probe.length() >= shortest && !probes.contains(probe)) {
      List<String> more = new ArrayList<>(probes);
      if (more.size() == MAX_KEPT) {
        more.remove(MAX_KEPT / 2);
      }
      more.add(probe);
      probes = more;
    }
  }

  boolean areIn(String text) {
    for (String probe : probes) {
      if (text.contains(probe)) {
        return true;
      }
    }
    return false;
  }

  /** For the text of a number or the like. */
  boolean include(String text) {
    return text.length() >= SHORTEST_PART
        && probes.contains(text.substring(0, Math.min(text.length(), PROBE)));
  }
}
