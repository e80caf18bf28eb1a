package dev.garnish.builtin.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.builtin.login.Callers;
import dev.garnish.engine.LayerView;
import dev.garnish.result.ManualTime;
import dev.garnish.testing.App;
import java.security.Principal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The limits under many threads and many callers. */
class ContentionTest {
  private static final int THREADS = 64;
  private static final ThreadLocal<String> CALLER = new ThreadLocal<>();

  static class Limited {
    @RateLimit("1000/1s")
    public void rated() {}

    @RateLimit(value = "3/1m", per = RateLimit.Per.CALLER)
    public void each() {}

    @Bulkhead(4)
    public void narrow(Runnable work) {
      work.run();
    }

    @Timeout("1ms")
    @Bulkhead(THREADS)
    public void racing(long nanos) {
      LockSupport.parkNanos(nanos);
    }

    @Bulkhead(1)
    public CompletableFuture<String> dropped() {
      return new CompletableFuture<>();
    }
  }

  static class Named implements Callers {
    @Override
    public Principal current() {
      String name = CALLER.get();
      return () -> name;
    }

    @Override
    public boolean hasRole(Principal caller, String role) {
      return false;
    }
  }

  private static boolean passes(Runnable call) {
    try {
      call.run();
      return true;
    } catch (CallRefusedException e) {
      return false;
    }
  }

  /** How many of the calls were let through. */
  private static int race(int each, Runnable call) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      Callable<Long> calls = () -> IntStream.range(0, each).filter(i -> passes(call)).count();
      int passed = 0;
      for (Future<Long> one : threads.invokeAll(Collections.nCopies(THREADS, calls))) {
        passed += one.get().intValue();
      }
      return passed;
    } finally {
      threads.shutdownNow();
    }
  }

  private static Object state(App app, String method, String name) {
    List<LayerView> layers = app.layers(method);
    return layers.get(layers.size() - 1).state().get(name);
  }

  @Test
  void noMoreThanTheLimitGetsThrough() throws Exception {
    try (App app = App.plain(Limited.class, ManualTime.class).start()) {
      Limited limited = app.bean(Limited.class);
      assertThat(race(100, limited::rated)).isEqualTo(1000);
      assertThat(
              app.meters().get("garnish.limit.rejections").tag("method", "rated").counter().count())
          .isEqualTo(5400);

      AtomicInteger inside = new AtomicInteger();
      AtomicInteger most = new AtomicInteger();
      race(
          200,
          () ->
              limited.narrow(
                  () -> {
                    most.accumulateAndGet(inside.incrementAndGet(), Math::max);
                    LockSupport.parkNanos(50_000);
                    inside.decrementAndGet();
                  }));
      assertThat(most.get()).isBetween(1, 4);
      assertThat(state(app, "#narrow", "inFlight")).isEqualTo(0);
      limited.narrow(
          () ->
              assertThat(
                      app.meters()
                          .get("garnish.bulkhead.calls")
                          .tag("method", "narrow")
                          .gauge()
                          .value())
                  .isEqualTo(1));
    }
  }

  @Test
  void aTimeoutThatRacesTheEndLeavesNoInterruptAndNoPermit() throws Exception {
    try (App app = App.plain(Limited.class).start()) {
      Limited limited = app.bean(Limited.class);
      AtomicInteger count = new AtomicInteger();
      race(
          50,
          () -> {
            passes(() -> limited.racing(count.incrementAndGet() % 20 * 100_000L));
            LockSupport.parkNanos(500_000);
            assertThat(Thread.interrupted()).isFalse();
          });

      assertThat(
              passes(() -> limited.racing(TimeUnit.MINUTES.toNanos(1)))
                  && passes(() -> limited.racing(TimeUnit.MINUTES.toNanos(1))))
          .isFalse();
      assertThat(state(app, "#racing", "inFlight")).isEqualTo(0);
    }
  }

  @Test
  void aResultThatNobodyWillCompleteGivesItsPermitBack() {
    try (App app = App.plain(Limited.class).start()) {
      assertThat(app.bean(Limited.class).dropped()).isNotDone();

      await()
          .until(
              () -> {
                System.gc();
                return state(app, "#dropped", "inFlight").equals(0);
              });
    }
  }

  @Test
  void aMillionCallersStayBoundedAndDoNotResetABusyOne() {
    try (App app = App.plain(Limited.class, Named.class, ManualTime.class).start()) {
      Limited limited = app.bean(Limited.class);
      int passed = 0;
      for (int i = 0; i < 1_000_000; i++) {
        CALLER.set("stranger " + i);
        limited.each();
        if (i % 1000 == 0) {
          CALLER.set("busy");
          passed += passes(limited::each) ? 1 : 0;
        }
      }

      assertThat(passed).isEqualTo(3);
      assertThat((Long) state(app, "#each", "callers")).isLessThanOrEqualTo(50_000);
      app.bean(ManualTime.class).pass(Duration.ofMinutes(3));
      assertThat(state(app, "#each", "callers")).isEqualTo(0L);
    }
  }
}
