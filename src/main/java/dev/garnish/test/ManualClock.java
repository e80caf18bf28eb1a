package dev.garnish.test;

import dev.garnish.time.Timekeeper;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** Time that passes when a test says so. What comes due runs on the thread that moves it. */
@SuppressWarnings("CollectionUndefinedEquality") // Each signal is equal to itself alone.
final class ManualClock implements Timekeeper {
  private final Thread owner = Thread.currentThread();
  private final Instant start = Instant.now();
  private final AtomicLong now = new AtomicLong();
  private final AtomicLong made = new AtomicLong();
  private final ConcurrentNavigableMap<Moment, Alarm> alarms =
      new ConcurrentSkipListMap<>(
          Comparator.comparingLong(Moment::nanos).thenComparingLong(Moment::number));

  private final Set<CompletableFuture<?>> waits = ConcurrentHashMap.newKeySet();
  private volatile boolean stopped;

  private record Moment(long nanos, long number) {}

  private final class Alarm extends CompletableFuture<Boolean> {
    private final long due;

    Alarm(long due) {
      this.due = due;
    }

    /** The test's own thread cannot move the clock while it waits, so its waiting does. */
    @Override
    public Boolean get() throws InterruptedException, ExecutionException {
      if (Thread.currentThread().equals(owner)) {
        ringUpTo(due, this::isDone);
      }
      return super.get();
    }
  }

  @Override
  public Instant instant() {
    return start.plusNanos(nanos());
  }

  @Override
  public long nanos() {
    return now.get();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Removing cannot fail.
  public CompletableFuture<?> after(Duration delay) {
    Alarm alarm = new Alarm(nanos() + delay.toNanos());
    Moment moment = new Moment(alarm.due, made.incrementAndGet());
    alarms.put(moment, alarm);
    alarm.whenComplete((value, failure) -> alarms.remove(moment));
    failAtStop(alarm);
    if (delay.isZero()) {
      alarm.complete(true);
    }
    return alarm;
  }

  @Override
  public void resume(Runnable call) {
    call.run();
  }

  void advance(Duration time) {
    long end = Math.addExact(nanos(), time.toNanos());
    ringUpTo(end, () -> false);
    now.accumulateAndGet(end, Math::max);
  }

  /** Goes from each alarm to the next, so that one that is set on the way rings too. */
  private void ringUpTo(long limit, BooleanSupplier enough) {
    Map.Entry<Moment, Alarm> first = alarms.firstEntry();
    while (first != null && first.getKey().nanos() <= limit && !enough.getAsBoolean()) {
      if (alarms.remove(first.getKey()) != null) {
        now.accumulateAndGet(first.getKey().nanos(), Math::max);
        first.getValue().complete(true);
      }
      first = alarms.firstEntry();
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Removing cannot fail.
  public void failAtStop(CompletableFuture<?> signal) {
    waits.add(signal);
    signal.whenComplete((value, failure) -> waits.remove(signal));
    if (stopped) {
      stop();
    }
  }

  /** Ends every pause and wait. */
  void stop() {
    stopped = true;
    waits.forEach(
        wait -> wait.completeExceptionally(new IllegalStateException("The kit was closed.")));
  }
}
