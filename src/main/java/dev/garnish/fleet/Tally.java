package dev.garnish.fleet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Some requests: how many, and a histogram of their times. Immutable, and adding two loses nothing.
 *
 * <p>The buckets are laid out as in HdrHistogram, 32 to each doubling, so a percentile is within
 * 1.6% of the true one. Only those in use are kept. HdrHistogram itself keeps and walks all of
 * them, which is too much for 60 steps of thousands of routes.
 */
final class Tally {
  static final int BUCKETS = 1024;
  static final Tally NONE = new Tally(0, 0, 0, 0, new byte[0]);

  private static final int BUCKET_BITS = 5;
  private static final int PER_DOUBLING = 1 << BUCKET_BITS;

  private final long calls;
  private final long refused;
  private final long errors;
  private final long micros;

  /** For each bucket in use, its distance from the one before and its count. */
  private final byte[] histogram;

  private Tally(long calls, long refused, long errors, long micros, byte[] histogram) {
    this.calls = calls;
    this.refused = refused;
    this.errors = errors;
    this.micros = micros;
    this.histogram = histogram;
  }

  static Tally of(long[] buckets, long refused, long errors, long micros) {
    return new Tally(Arrays.stream(buckets).sum(), refused, errors, micros, pack(buckets));
  }

  static int bucketOf(long micros) {
    if (micros < 2 * PER_DOUBLING) {
      return (int) Math.max(0, micros);
    }
    int shift = Long.SIZE - 1 - Long.numberOfLeadingZeros(micros) - BUCKET_BITS;
    return Math.min(BUCKETS - 1, shift * PER_DOUBLING + (int) (micros >> shift));
  }

  private static double middleMillis(int bucket) {
    int shift = Math.max(0, bucket / PER_DOUBLING - 1);
    long lowest = (long) (bucket - shift * PER_DOUBLING) << shift;
    return (lowest + ((1L << shift) >> 1)) / 1000.0;
  }

  private static byte[] pack(long[] buckets) {
    Encoder out = new Encoder();
    int previous = 0;
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      if (buckets[bucket] > 0) {
        out.number(bucket - previous).number(buckets[bucket]);
        previous = bucket;
      }
    }
    return out.written();
  }

  static Tally sum(List<Tally> parts) {
    if (parts.size() < 2) {
      return parts.isEmpty() ? NONE : parts.get(0);
    }
    long[] buckets = new long[BUCKETS];
    Tally counts = NONE;
    for (Tally part : parts) {
      counts = counts.plusCounts(part);
      Decoder in = new Decoder(part.histogram);
      for (int bucket = 0; in.hasMore(); ) {
        bucket += (int) in.number();
        buckets[bucket] += in.number();
      }
    }
    return new Tally(counts.calls, counts.refused, counts.errors, counts.micros, pack(buckets));
  }

  /** Adds up the tallies of each route. */
  static Map<String, Tally> sumByRoute(Collection<Map<String, Tally>> parts) {
    Map<String, List<Tally>> grouped = new HashMap<>();
    parts.forEach(
        part ->
            part.forEach(
                (route, tally) ->
                    grouped.computeIfAbsent(route, key -> new ArrayList<>()).add(tally)));
    Map<String, Tally> sums = new HashMap<>();
    grouped.forEach((route, tallies) -> sums.put(route, sum(tallies)));
    return sums;
  }

  /** The counts of both, without a histogram. */
  Tally plusCounts(Tally other) {
    return new Tally(
        calls + other.calls,
        refused + other.refused,
        errors + other.errors,
        micros + other.micros,
        NONE.histogram);
  }

  /** The counts that are left without the other's, and no histogram. */
  Tally minusCounts(Tally other) {
    return new Tally(
        Math.max(0, calls - other.calls),
        Math.max(0, refused - other.refused),
        Math.max(0, errors - other.errors),
        Math.max(0, micros - other.micros),
        NONE.histogram);
  }

  Figures figures() {
    return figures(this);
  }

  /** These counts, with the percentiles of another tally. */
  Figures figures(Tally timed) {
    int[] percents = {50, 95, 99};
    double[] millis = new double[percents.length];
    Decoder in = new Decoder(timed.histogram);
    long seen = 0;
    for (int bucket = 0, found = 0; in.hasMore(); ) {
      bucket += (int) in.number();
      seen += in.number();
      while (found < percents.length && seen * 100 >= timed.calls * percents[found]) {
        millis[found++] = middleMillis(bucket);
      }
    }
    return new Figures(calls, refused, errors, micros / 1000.0, millis[0], millis[1], millis[2]);
  }

  static void write(Encoder out, Map<String, Tally> byRoute) {
    out.map(
        byRoute,
        tally ->
            out.number(tally.calls)
                .number(tally.refused)
                .number(tally.errors)
                .number(tally.micros)
                .bytes(tally.histogram));
  }

  static Map<String, Tally> read(Decoder in) {
    return in.map(
        () -> new Tally(in.number(), in.number(), in.number(), in.number(), checked(in.bytes())));
  }

  private static byte[] checked(byte[] histogram) {
    Decoder in = new Decoder(histogram);
    for (long bucket = 0; in.hasMore(); in.number()) {
      bucket += in.number();
      Decoder.check(bucket < BUCKETS);
    }
    return histogram;
  }
}
