package dev.garnish.builtin.ratelimit;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.garnish.time.Timekeeper;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import io.github.bucket4j.TimeMeter;
import io.github.bucket4j.local.SynchronizationStrategy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One method's token buckets on this instance. An idle one goes once it is full again. Past the
 * bound, Caffeine keeps those used most often, so a crowd of strangers does not reset a busy
 * caller.
 */
final class Allowances implements TimeMeter {
  private static final int MAX_KEYS = 50_000;

  private final Timekeeper time;
  private final Allowance common = new Allowance();
  private final Cache<Object, Allowance> byKey;
  private volatile Duration period = Duration.ZERO;

  Allowances(Timekeeper time) {
    this.time = time;
    this.byKey =
        Caffeine.newBuilder()
            .maximumSize(MAX_KEYS)
            .ticker(time::nanos)
            .executor(Runnable::run)
            .expireAfter(Expiry.<Object, Allowance>accessing((key, allowance) -> period))
            .build();
  }

  /** A longer period must not find a caller's spent tokens forgotten. */
  void keepFor(Duration longest) {
    period = longest;
    byKey
        .policy()
        .expireVariably()
        .ifPresent(
            expiry -> byKey.asMap().keySet().forEach(key -> expiry.setExpiresAfter(key, longest)));
  }

  /** Null is the key that all share. */
  Allowance of(@Nullable Object key) {
    return key == null ? common : byKey.get(key, absent -> new Allowance());
  }

  long keys() {
    byKey.cleanUp();
    return byKey.estimatedSize();
  }

  @Override
  public long currentTimeNanos() {
    return time.nanos();
  }

  @Override
  public boolean isWallClockBased() {
    return false;
  }

  private record Filled(Rate rate, Bucket bucket) {
    long spent() {
      return rate.calls() - bucket.getAvailableTokens();
    }
  }

  /** One key's tokens. */
  final class Allowance {
    private @Nullable Filled filled;

    /**
     * Spent tokens that a lower limit has no room for. They count again if it is raised before they
     * would be back.
     */
    private long excess;

    private long excessUntil;

    /** Takes a token and returns 0, or returns the nanoseconds until there is one. */
    synchronized long take(Rate rate) {
      if (filled == null || !filled.rate().equals(rate)) {
        long left = left(rate);
        if (filled != null) {
          long over = Math.max(0, spent() - rate.calls());
          excessUntil = time.nanos() + filled.rate().period().toNanos();
          excess = over;
        }
        filled =
            new Filled(
                rate,
                Bucket.builder()
                    .addLimit(
                        limit ->
                            limit
                                .capacity(rate.calls())
                                .refillGreedy(rate.calls(), rate.period())
                                .initialTokens(left))
                    .withCustomTimePrecision(Allowances.this)
                    .withSynchronizationStrategy(SynchronizationStrategy.NONE)
                    .build());
      }
      ConsumptionProbe probe = filled.bucket().tryConsumeAndReturnRemaining(1);
      return probe.isConsumed() ? 0 : Math.max(1, probe.getNanosToWaitForRefill());
    }

    synchronized void giveBack() {
      requireNonNull(filled).bucket().addTokens(1);
    }

    /** What was spent at another rate stays spent. */
    synchronized long left(Rate rate) {
      return Math.max(
          0,
          rate.calls() - (filled != null && filled.rate().equals(rate) ? filled.spent() : spent()));
    }

    private long spent() {
      return filled == null ? 0 : filled.spent() + (time.nanos() - excessUntil < 0 ? excess : 0);
    }
  }
}
