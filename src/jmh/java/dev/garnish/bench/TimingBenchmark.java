package dev.garnish.bench;

import dev.garnish.annotation.Timing;
import io.micrometer.core.annotation.Timed;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.context.annotation.Bean;

/** A timer alone. */
public class TimingBenchmark extends Fixture {

  static class Decorated {
    @Timing
    public int next(int n) {
      return n + 1;
    }
  }

  static class Advised {
    @Bean
    static TimedAspect timed(MeterRegistry meters) {
      return new TimedAspect(meters);
    }

    @Timed
    public int next(int n) {
      return n + 1;
    }
  }

  public static class Ours extends Side {
    Decorated bean;

    @Setup
    public void start() {
      bean = garnished(Decorated.class);
      bean.next(1);
      expectScraped("garnish_method_duration_seconds_count", 1);
    }
  }

  public static class Theirs extends Side {
    Advised bean;

    @Setup
    public void start() {
      bean = plain(Advised.class);
      bean.next(1);
      expectScraped("method_timed_seconds_count", 1);
    }
  }

  public static class ByHand extends Side {
    Timer timer;

    @Setup
    public void start() {
      plain(Base.class);
      timer = bean(MeterRegistry.class).timer("inline.duration");
    }
  }

  @Benchmark
  public int garnish(Ours side) {
    return side.bean.next(argument);
  }

  @Benchmark
  public int peer(Theirs side) {
    return side.bean.next(argument);
  }

  @Benchmark
  public int inline(ByHand side) {
    long start = System.nanoTime();
    try {
      return argument + 1;
    } finally {
      side.timer.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
    }
  }
}
