package dev.garnish.builtin.ratelimit;

import static java.util.Objects.requireNonNull;

import dev.garnish.time.Daemons;
import dev.garnish.time.Timekeeper;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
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

  private final RedisScript<Long> script = RedisScript.of(TAKE, Long.class);
  private final ThreadPoolExecutor askers =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          Daemons.factory("garnish-rate-limit"));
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
    askers.allowCoreThreadTimeOut(true);
  }

  boolean isReachable() {
    return !away.get();
  }

  /** Gives the nanoseconds until there is a token; 0 if one was taken, or Redis could not say. */
  @SuppressWarnings("FutureReturnValueIgnored") // The actions cannot fail.
  CompletableFuture<Long> take(String key, Rate rate) {
    if (away.get()) {
      probe();
      return CompletableFuture.completedFuture(0L);
    }
    CompletableFuture<Long> answer = new CompletableFuture<>();
    CompletableFuture<?> due = time.after(PATIENCE);
    Future<?> asking =
        askers.submit(
            () -> {
              long wait = askOrLeave(key, rate);
              due.cancel(false);
              time.resume(() -> answer.complete(wait));
            });
    due.thenRun(
        () -> {
          leave("no answer in " + PATIENCE.toMillis() + " ms");
          asking.cancel(true);
          answer.complete(0L);
        });
    return answer;
  }

  private long askOrLeave(String key, Rate rate) {
    try {
      return ask(key, rate);
    } catch (RuntimeException e) {
      leave(NestedExceptionUtils.getMostSpecificCause(e).toString());
      return 0;
    }
  }

  /** The key is a digest, so that Redis holds no name or address. */
  private long ask(String key, Rate rate) {
    Long micros =
        redis.execute(
            script,
            List.of(prefix + DigestUtils.md5DigestAsHex(key.getBytes(StandardCharsets.UTF_8))),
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
        && probing.compareAndSet(false, true)) {
      time.resume(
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

  /** Idle threads now end at once. */
  void close() {
    askers.setKeepAliveTime(10, TimeUnit.MILLISECONDS);
  }
}
