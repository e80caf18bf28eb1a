package dev.garnish.bench;

import dev.garnish.annotation.Timing;
import io.micrometer.core.annotation.Timed;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;
import org.aopalliance.intercept.MethodInterceptor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;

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

  /** The least that a timer costs on Spring AOP: no options, no failures, no async results. */
  static class BareInterceptor {
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor advisor(MeterRegistry meters) {
      Timer timer = meters.timer("bare.duration");
      MethodInterceptor timing =
          invocation -> {
            long start = System.nanoTime();
            try {
              return invocation.proceed();
            } finally {
              timer.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
            }
          };
      return new DefaultPointcutAdvisor(
          AnnotationMatchingPointcut.forMethodAnnotation(Timing.class), timing);
    }
  }

  public static class Bare extends Side {
    Decorated bean;

    @Setup
    public void start() {
      bean = plain(Decorated.class, BareInterceptor.class);
      bean.next(1);
      expectScraped("bare_duration_seconds_count", 1);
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
  public int bareInterceptor(Bare side) {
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
