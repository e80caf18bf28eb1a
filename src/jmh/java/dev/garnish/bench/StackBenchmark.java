package dev.garnish.bench;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Timing;
import io.micrometer.core.annotation.Counted;
import io.micrometer.core.annotation.Timed;
import io.micrometer.core.aop.CountedAspect;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextHolder;

/** A login check, a timer and a counter. */
public class StackBenchmark extends Fixture {

  static class Decorated {
    @LoginCheck
    @Timing
    @CallCount
    public int next(int n) {
      return n + 1;
    }
  }

  static class Advised {
    @PreAuthorize("isAuthenticated()")
    @Timed
    @Counted
    public int next(int n) {
      return n + 1;
    }
  }

  @EnableMethodSecurity
  static class Aspects {
    @Bean
    TimedAspect timed(MeterRegistry meters) {
      return new TimedAspect(meters);
    }

    @Bean
    CountedAspect counted(MeterRegistry meters) {
      return new CountedAspect(meters);
    }
  }

  static class Inline {
    private final Timer timer;
    private final Counter counter;

    Inline(MeterRegistry meters) {
      timer = meters.timer("inline.duration");
      counter = meters.counter("inline.calls");
    }

    int next(int n) {
      Authentication caller = SecurityContextHolder.getContext().getAuthentication();
      if (caller == null
          || !caller.isAuthenticated()
          || caller instanceof AnonymousAuthenticationToken) {
        throw new IllegalStateException("Refused");
      }
      long start = System.nanoTime();
      counter.increment();
      try {
        return n + 1;
      } finally {
        timer.record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
      }
    }
  }

  private static void expectRefusal(Runnable call) {
    SecurityContextHolder.clearContext();
    try {
      call.run();
    } catch (CallRefusedException | AuthenticationException expected) {
      logIn();
      return;
    }
    throw new IllegalStateException("Expected a stranger to be refused");
  }

  public static class Ours extends Side {
    Decorated bean;

    @Setup
    public void start() {
      bean = garnished(Decorated.class);
      expectRefusal(() -> bean.next(1));
      bean.next(1);
      expectScraped("garnish_method_duration_seconds_count", 1);
      expectScraped("garnish_method_calls_total", 1);
    }
  }

  public static class Theirs extends Side {
    Advised bean;

    @Setup
    public void start() {
      bean = plain(Advised.class, Aspects.class);
      expectRefusal(() -> bean.next(1));
      bean.next(1);
      expectScraped("method_timed_seconds_count", 1);
      expectScraped("method_counted_total", 1);
    }
  }

  public static class ByHand extends Side {
    Inline bean;

    @Setup
    public void start() {
      bean = plain(Inline.class);
      bean.next(1);
      expectScraped("inline_calls_total", 1);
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
    return side.bean.next(argument);
  }
}
