package dev.garnish.builtin.ratelimit;

import static java.util.Objects.requireNonNull;

import dev.garnish.time.Daemons;
import dev.garnish.time.Timekeeper;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.util.DigestUtils;

/**
 * Token buckets in Redis, on its clock. When it fails or is slow, calls stop asking it until a
 * probe has had an answer.
 */
public final class FleetAllowances {
  private static final Logger LOG = LoggerFactory.getLogger(FleetAllowances.class);
  private static final Duration PATIENCE = Duration.ofMillis(250);
  private static final Duration BETWEEN_PROBES = Duration.ofSeconds(1);
  private static final Rate PROBE = new Rate(1_000_000, Duration.ofSeconds(1));
  private static final int THREADS = 16;
  private static final int MAX_QUEUED = 100_000;

  /**
   * Keeps what is spent, not what is left, so that a retune needs no care. Times are microseconds.
   */
  private static final String TAKE =
      """
      local calls, period = tonumber(ARGV[1]), tonumber(ARGV[2])
      local time = redis.call('TIME')
      local now = time[1] * 1000000 + time[2]
      local last = redis.call('HMGET', KEYS[1], 'spent', 'at')
      local refill = math.max(0, now - (tonumber(last[2]) or now)) * calls / period
      local spent = math.max(0, math.min(tonumber(last[1]) or 0, calls) - refill)
      if spent + 1 > calls then
        return math.ceil((spent + 1 - calls) * period / calls)
      end
      redis.call('HSET', KEYS[1], 'spent', spent + 1, 'at', now)
      redis.call('PEXPIRE', KEYS[1], math.ceil(period / 1000))
      return 0
      """;

  private static final RedisScript<Long> KEEP =
      RedisScript.of("return redis.call('PEXPIRE', KEYS[1], ARGV[1])", Long.class);

  private final RedisScript<Long> script = RedisScript.of(TAKE, Long.class);
  private final ThreadPoolExecutor askers = Daemons.pool("garnish-rate-limit", THREADS, MAX_QUEUED);
  private final AtomicBoolean away = new AtomicBoolean();
  private final AtomicBoolean probing = new AtomicBoolean();
  private final StringRedisTemplate redis;
  private final String prefix;
  private final Timekeeper time;
  private volatile long lastProbe;

  public FleetAllowances(RedisConnectionFactory connections, String application, Timekeeper time) {
    this.redis = new StringRedisTemplate(connections);
    this.prefix = "garnish:" + application + ":limit:";
    this.time = time;
  }

  boolean isReachable() {
    return !away.get();
  }

  /**
   * Takes a token. The verdict is true if there was one, or if Redis could not say.
   *
   * @param here whether to wait for the verdict on this thread
   * @param refusal is given the nanoseconds until there is a token
   */
  CompletableFuture<Boolean> take(
      String key, Rate rate, boolean here, LongFunction<Throwable> refusal) {
    if (away.get()) {
      probe();
      return CompletableFuture.completedFuture(true);
    }
    CompletableFuture<Boolean> verdict = new CompletableFuture<>();
    CompletableFuture<Long> wait = askSoon(key, rate);
    Runnable decide =
        () -> {
          if (wait.join() > 0) {
            verdict.completeExceptionally(refusal.apply(wait.join()));
          } else {
            verdict.complete(true);
          }
        };
    if (here) {
      decide.run();
    } else {
      whenDone(wait, () -> time.wake(verdict, decide));
    }
    return verdict;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The actions only complete futures.
  private static void whenDone(CompletableFuture<?> future, Runnable action) {
    future.thenRun(action);
  }

  /**
   * Only Redis's own time counts as slow, and not the wait in this instance's queue. A full queue
   * refuses.
   */
  private CompletableFuture<Long> askSoon(String key, Rate rate) {
    CompletableFuture<Long> wait = new CompletableFuture<>();
    FutureTask<Boolean> asking =
        new FutureTask<>(() -> wait.complete(away.get() ? 0 : askOrLeave(key, rate)));
    try {
      askers.execute(
          () -> {
            time.expire(
                wait,
                PATIENCE,
                () -> {
                  leave("no answer in " + PATIENCE.toMillis() + " ms");
                  asking.cancel(true);
                  wait.complete(0L);
                });
            asking.run();
          });
    } catch (RejectedExecutionException e) {
      wait.complete(askers.isShutdown() ? 0 : PATIENCE.toNanos());
    }
    return wait;
  }

  /**
   * After a retune to a longer period, keeps what has been spent from expiring as the shorter one
   * would let it.
   */
  void keep(List<String> keys, Duration period) {
    if (!keys.isEmpty() && !askers.isShutdown()) {
      askers.execute(
          () -> {
            try {
              keys.forEach(
                  key ->
                      redis.execute(KEEP, List.of(keyOf(key)), Long.toString(period.toMillis())));
            } catch (RuntimeException e) {
              LOG.warn("Could not keep a retuned limit's spent tokens: {}", e.toString());
            }
          });
    }
  }

  /** A digest, so that Redis holds no name or address. */
  private String keyOf(String key) {
    return prefix + DigestUtils.md5DigestAsHex(key.getBytes(StandardCharsets.UTF_8));
  }

  private long askOrLeave(String key, Rate rate) {
    try {
      return ask(key, rate);
    } catch (RuntimeException e) {
      leave(NestedExceptionUtils.getMostSpecificCause(e).toString());
      return 0;
    }
  }

  private long ask(String key, Rate rate) {
    Long micros =
        redis.execute(
            script,
            List.of(keyOf(key)),
            Long.toString(rate.calls()),
            Long.toString(Math.max(1, rate.period().toNanos() / 1000)));
    return TimeUnit.MICROSECONDS.toNanos(requireNonNull(micros));
  }

  private void leave(String reason) {
    lastProbe = time.nanos();
    if (away.compareAndSet(false, true)) {
      LOG.warn(
          "Each instance enforces shared rate limits by itself until Redis answers: {}", reason);
    }
  }

  private void probe() {
    if (time.nanos() - lastProbe >= BETWEEN_PROBES.toNanos()
        && !askers.isShutdown()
        && probing.compareAndSet(false, true)) {
      askers.execute(
          () -> {
            long start = time.nanos();
            try {
              ask("probe", PROBE);
              if (time.nanos() - start < PATIENCE.toNanos()) {
                away.set(false);
                LOG.info("Rate limits are shared again.");
              }
            } catch (RuntimeException e) {
              LOG.debug("Redis is still away", e);
            } finally {
              lastProbe = time.nanos();
              probing.set(false);
            }
          });
    }
  }

  /** From now on, this instance limits calls by itself. */
  void close() {
    askers.shutdown();
  }
}
