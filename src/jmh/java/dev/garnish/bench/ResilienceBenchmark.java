package dev.garnish.bench;

import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.annotation.resilience.Retry;
import io.github.resilience4j.ratelimiter.annotation.RateLimiter;
import io.github.resilience4j.springboot3.bulkhead.autoconfigure.BulkheadAutoConfiguration;
import io.github.resilience4j.springboot3.circuitbreaker.autoconfigure.CircuitBreakerAutoConfiguration;
import io.github.resilience4j.springboot3.ratelimiter.autoconfigure.RateLimiterAutoConfiguration;
import io.github.resilience4j.springboot3.retry.autoconfigure.RetryAutoConfiguration;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.aop.framework.Advised;

/** A retry, a breaker, a rate limit and a bulkhead, around a call that succeeds. */
public class ResilienceBenchmark extends Fixture {
  static class Decorated {
    @Retry
    @CircuitBreaker
    @RateLimit("100000000/1s")
    @Bulkhead(8)
    public int next(int n) {
      return n + 1;
    }
  }

  static class Annotated {
    @io.github.resilience4j.retry.annotation.Retry(name = "next")
    @io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker(name = "next")
    @RateLimiter(name = "next")
    @io.github.resilience4j.bulkhead.annotation.Bulkhead(name = "next")
    public int next(int n) {
      return n + 1;
    }
  }

  public static class Ours extends Side {
    Decorated bean;

    @Setup
    public void start() {
      bean = garnished(Decorated.class);
      PassThrough.expectLayersOn(4, "next", this);
    }
  }

  public static class Theirs extends Side {
    Annotated bean;

    @Override
    String[] properties() {
      return new String[] {
        "resilience4j.ratelimiter.instances.next.limit-for-period=100000000",
        "resilience4j.ratelimiter.instances.next.limit-refresh-period=1s"
      };
    }

    @Setup
    public void start() {
      bean =
          plain(
              Annotated.class,
              RetryAutoConfiguration.class,
              CircuitBreakerAutoConfiguration.class,
              RateLimiterAutoConfiguration.class,
              BulkheadAutoConfiguration.class);
      expect(
          ((Advised) bean).getAdvisorCount() == 5,
          "four aspects, and Spring's own advisor for them");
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
}
