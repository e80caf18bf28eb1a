package dev.garnish.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.garnish.DecoratedMethod;
import dev.garnish.Layer;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Timing;
import dev.garnish.live.ChangeLog;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.Settings;
import dev.garnish.settings.file.SettingsDraft;
import dev.garnish.testing.App;
import dev.garnish.testing.Wrap;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.mock.env.MockEnvironment;

class SwitchingUnderLoadTest {

  static class Work {
    @Wrap
    @Timing
    @Wrap
    @CallCount
    public String first() {
      return "x";
    }

    @Wrap
    public String second() {
      return "x";
    }
  }

  static class Tracking extends Wrap.Wrapper {
    final Set<Layer> alive =
        Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    @Override
    public Layer decorate(Wrap options, DecoratedMethod method) {
      Layer layer = super.decorate(options, method);
      alive.add(layer);
      return layer;
    }
  }

  private static Settings generation(int n, Catalogue catalogue) {
    MockEnvironment properties =
        new MockEnvironment()
            .withProperty("garnish.decorators.wrap.value", "" + n)
            .withProperty("garnish.decorators.timing.slow", (n + 1) + "h")
            .withProperty("garnish.rules[0].methods", "*Work.second")
            .withProperty("garnish.rules[0].decorators.timing.enabled", "" + (n % 2 == 0));
    return SettingsDraft.of(properties).check(catalogue);
  }

  private static int generationOf(String result) {
    return Integer.parseInt(result.substring(0, result.indexOf('(')));
  }

  @Test
  void aCallerWithEverNewCopiesOfAMethodLeavesNoneBehind() throws Throwable {
    try (App app =
        App.plain(Work.class, Wrap.Wrapper.class).with("garnish.weaving=false").start()) {
      Work work = app.bean(Work.class);
      String expected = work.second();
      MethodInterceptor proxy = (MethodInterceptor) ((Factory) work).getCallback(0);
      Set<Object> results = new HashSet<>();
      Reference<Method> first = null;
      for (int i = 0; i < 200_000; i++) {
        Method copy = Work.class.getMethod("second");
        first = i == 0 ? new WeakReference<>(copy) : first;
        results.add(proxy.intercept(work, copy, new Object[0], null));
      }

      assertThat(results).containsExactly(expected);
      Reference<Method> forgotten = first;
      await()
          .untilAsserted(
              () -> {
                System.gc();
                assertThat(forgotten.get()).isNull();
              });
    }
  }

  @Test
  void aThousandSwitchesFailNoCallMixNoChainAndLeaveNothingBehind() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try (App app =
        App.plain(Work.class, Tracking.class)
            .with("logging.level.dev.garnish.live.ChangeLog=warn")
            .start()) {
      Engine engine = app.bean(Engine.class);
      Work work = app.bean(Work.class);
      engine.configure(generation(0, engine.catalogue()));
      int meters = app.meters().getMeters().size();
      AtomicBoolean done = new AtomicBoolean();
      Callable<Long> caller =
          () -> {
            long calls = 0;
            do {
              int before = generationOf(work.second());
              String result = work.first();
              int n = generationOf(result);
              assertThat(result).isEqualTo(n + "(" + n + "(x))");
              // Once one method shows new settings, no other shows older ones.
              assertThat(n).isBetween(before, generationOf(work.second()));
              calls++;
            } while (!done.get());
            return calls;
          };
      List<Future<Long>> callers = Stream.generate(() -> threads.submit(caller)).limit(4).toList();

      for (int n = 1; n <= 1000; n++) {
        engine.configure(generation(n, engine.catalogue()));
        app.turn("timing", "*Work.first", n % 2 == 0);
      }
      done.set(true);

      long calls = 0;
      for (Future<Long> future : callers) {
        calls += future.get();
      }
      assertThat(app.layers("#first").get(3).state()).containsEntry("count", calls);
      assertThat(app.meters().getMeters()).hasSize(meters);
      assertThat(app.bean(ChangeLog.class).recent()).hasSize(100);
      await()
          .untilAsserted(
              () -> {
                System.gc();
                assertThat(app.bean(Tracking.class).alive.size()).isEqualTo(3);
              });
    } finally {
      threads.shutdownNow();
      LoggingSystem.get(getClass().getClassLoader()).setLogLevel(ChangeLog.class.getName(), null);
    }
  }
}
