package dev.garnish.result;

import dev.garnish.time.Timekeeper;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Time that passes only when a test says so. */
public final class ManualTime implements Timekeeper {
  private final Map<CompletableFuture<Boolean>, Long> alarms = new ConcurrentHashMap<>();
  private final AtomicLong now = new AtomicLong();
  private final AtomicLong started = new AtomicLong();
  private final List<Thread> threads = new CopyOnWriteArrayList<>();

  @Override
  public long nanos() {
    return now.get();
  }

  @Override
  public CompletableFuture<?> after(Duration delay) {
    CompletableFuture<Boolean> due = new CompletableFuture<>();
    alarms.put(due, now.get() + delay.toNanos());
    due.whenComplete((value, failure) -> alarms.remove(due));
    return due;
  }

  @Override
  public void resume(Runnable call) {
    Thread thread = new Thread(call);
    thread.setDaemon(true);
    threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
    threads.add(thread);
    started.incrementAndGet();
    thread.start();
  }

  /** Those that it has started, and that may still be running. */
  public List<Thread> threads() {
    return List.copyOf(threads);
  }

  public long threadsStarted() {
    return started.get();
  }

  /** How long each pending alarm has to go. */
  public List<Duration> alarms() {
    return alarms.values().stream().map(at -> Duration.ofNanos(at - now.get())).toList();
  }

  public void pass(Duration time) {
    long then = now.addAndGet(time.toNanos());
    Map.copyOf(alarms)
        .forEach(
            (due, at) -> {
              if (at <= then) {
                alarms.remove(due);
                resume(() -> due.complete(true));
              }
            });
  }
}
