package dev.garnish.time;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Real time. Its threads start when needed and end when idle, so a call that outlives its context
 * still works.
 */
public final class SystemTimekeeper implements Timekeeper, AutoCloseable {
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, Daemons.factory("garnish-timer"));
  private final ThreadPoolExecutor callers =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          10,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Daemons.factory("garnish-call"));

  public SystemTimekeeper() {
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(10, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
  }

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Cancelling cannot fail.
  public CompletableFuture<?> after(Duration delay) {
    CompletableFuture<Duration> due = new CompletableFuture<>();
    Future<?> task =
        timer.schedule(
            () -> resume(() -> due.complete(delay)), delay.toNanos(), TimeUnit.NANOSECONDS);
    due.whenComplete((value, failure) -> task.cancel(false));
    return due;
  }

  @Override
  public void resume(Runnable call) {
    callers.execute(call);
  }

  /** Idle threads now end at once. */
  @Override
  public void close() {
    timer.setKeepAliveTime(10, TimeUnit.MILLISECONDS);
    callers.setKeepAliveTime(10, TimeUnit.MILLISECONDS);
  }
}
