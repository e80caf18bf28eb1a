package dev.garnish.time;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Starts and stops the starter's background threads. */
public final class Daemons {

  private Daemons() {}

  /** Its threads inherit no thread-local, which could be some caller's identity. */
  public static ThreadFactory factory(String name) {
    return work -> {
      Thread thread = new Thread(null, work, name, 0, false);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * Its threads end when they have been idle for a while. Past its queue's length, it rejects work.
   */
  public static ThreadPoolExecutor pool(String name, int threads, int queued) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(queued),
            factory(name),
            (work, full) -> {
              throw new RejectedExecutionException(
                  full.isShutdown()
                      ? "the application has stopped."
                      : "too many calls are waiting.");
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  public static ScheduledExecutorService named(String name) {
    return Executors.newSingleThreadScheduledExecutor(factory(name));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The tasks catch their own failures.
  public static void repeat(ScheduledExecutorService thread, Duration pause, Runnable task) {
    thread.scheduleWithFixedDelay(task, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Interrupts the thread and gives it a moment to end, so that it does not outlive its beans. */
  public static void stop(ExecutorService thread) {
    thread.shutdownNow();
    try {
      thread.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
