package dev.garnish.builtin.capture;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A call that is over, with those beneath it. It holds text and numbers only.
 *
 * @param startNanos from the start of the captured call
 * @param count how many calls are folded into it
 * @param cut how many calls beneath it found no room
 * @param running whether one of them has not ended yet
 */
record CapturedCall(
    String method,
    RenderedValues outcome,
    long startNanos,
    long nanos,
    int count,
    int failures,
    int cut,
    boolean running,
    List<CapturedCall> calls) {
  private static final int BYTES_FOR_OBJECTS = 250;

  /** At the most, since a character takes one byte or two. */
  long bytes() {
    long bytes = BYTES_FOR_OBJECTS + 2L * outcome.length();
    for (CapturedCall call : calls) {
      bytes += call.bytes();
    }
    return bytes;
  }

  /** As the endpoint gives it, without the fields that say nothing. */
  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("method", method);
    fields.compute("arguments", (name, none) -> outcome.arguments());
    fields.compute("result", (name, none) -> outcome.result());
    fields.compute("failure", (name, none) -> outcome.failure());
    fields.put("startMillis", millis(startNanos));
    fields.put("millis", millis(nanos));
    fields.put("count", count);
    fields.compute("failures", (name, none) -> failures == 0 ? null : failures);
    fields.compute("cut", (name, none) -> cut == 0 ? null : cut);
    fields.compute("running", (name, none) -> running ? true : null);
    fields.put("calls", calls.stream().map(CapturedCall::fields).toList());
    return fields;
  }

  private static double millis(long nanos) {
    return TimeUnit.NANOSECONDS.toMicros(nanos) / 1000.0;
  }
}
