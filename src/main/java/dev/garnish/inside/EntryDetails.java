package dev.garnish.inside;

import static java.util.Objects.requireNonNullElse;

import dev.garnish.inside.cause.Evidence;
import dev.garnish.inside.observation.ObservedWork;
import dev.garnish.support.rendering.PrivacyScope;
import dev.garnish.support.rendering.RenderedText;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What observations and layers reported of one entry in a tree. The tree is its lock. */
final class EntryDetails {
  private static final int MAX_NOTES = 20;

  private final Map<WorkLine, Total> io = new LinkedHashMap<>();
  private final Map<Note, Integer> notes = new LinkedHashMap<>();
  private @Nullable String answeredBy;
  private @Nullable List<Attempt> attempts;

  /**
   * Work that is folded into one line.
   *
   * @param phase the part of the request; null for the call itself
   */
  record WorkLine(ObservedWork observed, @Nullable String phase) {}

  /**
   * What a layer did.
   *
   * @param method null if the layer is on the entry's own method
   * @param failure the class of the failure that was retried, if any
   */
  record Note(
      @Nullable String method, String layer, String text, Deed deed, @Nullable String failure) {}

  /** What a note is about. */
  enum Deed {
    REMARK,
    RETRY,
    /** As a cache does, which is nothing out of the ordinary. */
    ANSWER,
    /** A refusal or a fallback. */
    INTERVENTION
  }

  /** One attempt at a call, whose end is known only if it failed. */
  record Attempt(long began, long nanos, @Nullable RenderedText failure) {}

  private static final class Total {
    private final long began;
    private int count;
    private int failures;
    private long nanos;
    private long rows;
    private @Nullable String error;

    Total(long began) {
      this.began = began;
    }

    Evidence.Work evidence(WorkLine line, long start, @Nullable PrivacyScope scope) {
      ObservedWork work = line.observed();
      return new Evidence.Work(
          work.kind(), work.textIn(scope), line.phase(), count, began - start, nanos, rows, error);
    }
  }

  boolean has(WorkLine work) {
    return io.containsKey(work);
  }

  void add(WorkLine work, long began, long nanos, @Nullable String error) {
    Total total = io.computeIfAbsent(work, first -> new Total(began));
    total.count++;
    total.nanos += nanos;
    if (error != null && total.failures++ == 0) {
      total.error = error;
    }
  }

  void addRows(WorkLine statement, int rows) {
    Total total = io.get(statement);
    if (total != null) {
      total.rows += rows;
    }
  }

  /** Forgets a line to make room, if one was quicker than this and seen only once. */
  boolean dropQuickerThan(long nanos) {
    return io.entrySet().stream()
        .filter(line -> line.getValue().count == 1 && line.getValue().nanos < nanos)
        .min(Comparator.comparingLong(line -> line.getValue().nanos))
        .map(line -> io.remove(line.getKey()))
        .isPresent();
  }

  void add(Note note) {
    if (notes.size() < MAX_NOTES || notes.containsKey(note)) {
      notes.merge(note, 1, Integer::sum);
    }
    boolean answered = note.deed() == Deed.ANSWER || note.deed() == Deed.INTERVENTION;
    if (answered && note.method() == null) {
      answeredBy = note.layer();
    }
  }

  /** Of folded calls, only the first that is retried shows its attempts. Says whether these do. */
  @SuppressWarnings("ReferenceEquality") // The list stands for its call.
  boolean showAttempts(List<Attempt> ofOneCall) {
    if (attempts == null) {
      attempts = ofOneCall;
    }
    return attempts == ofOneCall;
  }

  /**
   * Adds the endpoint's fields.
   *
   * @param start when the captured call began
   */
  void addTo(Fields fields, long start, @Nullable PrivacyScope scope) {
    fields.put(
        "io",
        io.entrySet().stream()
            .map(line -> fieldsOf(line.getKey(), line.getValue(), start, scope))
            .toList());
    if (attempts != null) {
      fields.put("attempts", attempts.stream().map(attempt -> fieldsOf(attempt, start)).toList());
    }
    fields.put("answeredBy", answeredBy);
    fields.put(
        "notes",
        notes.entrySet().stream().map(note -> fieldsOf(note.getKey(), note.getValue())).toList());
  }

  /**
   * Adds what may be a call's cause.
   *
   * @param method the entry's own
   * @param root whether that is the captured method
   */
  void addTo(
      Evidence.Events events,
      String method,
      boolean root,
      long start,
      @Nullable PrivacyScope scope) {
    io.forEach((line, total) -> events.work().add(total.evidence(line, start, scope)));
    if (attempts != null) {
      List<Attempt> all = List.copyOf(attempts);
      long nanos = all.get(all.size() - 1).began() - all.get(0).began();
      String failure = Objects.toString(all.get(0).failure(), null);
      events.retries().add(new Evidence.Retry(method, all.size() - 1, nanos, failure));
    }
    notes.forEach(
        (note, count) -> {
          String on = requireNonNullElse(note.method(), method);
          if (note.deed() == Deed.RETRY) {
            events.retries().add(new Evidence.Retry(on, count, 0, note.failure()));
          } else if (note.deed() == Deed.INTERVENTION
              || (note.deed() == Deed.ANSWER && root && note.method() == null)) {
            events.answers().add(new Evidence.Answer(note.layer(), on, note.text()));
          }
        });
  }

  private static Map<String, Object> fieldsOf(
      WorkLine work, Total total, long start, @Nullable PrivacyScope scope) {
    return new Fields()
        .put("kind", work.observed().kind())
        .put("text", work.observed().textIn(scope))
        .put("count", total.count)
        .putCount("failures", total.failures)
        .put("error", total.error)
        .put("rows", total.rows == 0 ? null : total.rows)
        .putMillis("startMillis", total.began - start)
        .putMillis("millis", total.nanos)
        .put("during", work.phase())
        .toMap();
  }

  private static Map<String, Object> fieldsOf(Attempt attempt, long start) {
    Fields fields = new Fields().putMillis("startMillis", attempt.began() - start);
    if (attempt.failure() != null) {
      fields.putMillis("millis", attempt.nanos()).put("failure", attempt.failure());
    }
    return fields.toMap();
  }

  private static Map<String, Object> fieldsOf(Note note, int count) {
    return new Fields()
        .put("layer", note.layer())
        .put("method", note.method())
        .put("text", note.text())
        .put("count", count)
        .toMap();
  }
}
