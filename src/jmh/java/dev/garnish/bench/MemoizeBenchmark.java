package dev.garnish.bench;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.garnish.annotation.Memoize;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.cache.CaffeineCacheMetrics;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.annotation.Bean;

/** A hit in a Caffeine cache of 1,000 entries that counts its hits. */
public class MemoizeBenchmark extends Fixture {

  static class Decorated {
    @Memoize(maxSize = 1000)
    public Object make(int n) {
      return new Object();
    }
  }

  static class Advised {
    @Cacheable("made")
    public Object make(int n) {
      return new Object();
    }
  }

  @EnableCaching
  static class Caching {
    @Bean
    CacheManager caches(MeterRegistry meters) {
      Cache<Object, Object> cache = Caffeine.newBuilder().maximumSize(1000).recordStats().build();
      CaffeineCacheManager manager = new CaffeineCacheManager();
      manager.registerCustomCache("made", CaffeineCacheMetrics.monitor(meters, cache, "made"));
      return manager;
    }
  }

  public static class Ours extends Side {
    Decorated bean;

    @Setup
    public void start() {
      bean = garnished(Decorated.class);
      expect(Stream.of(1, 1, 1).map(bean::make).distinct().count() == 1, "one result");
      expectScraped("garnish_memoize_requests_total", 2);
    }
  }

  public static class Theirs extends Side {
    Advised bean;

    @Setup
    public void start() {
      bean = plain(Advised.class, Caching.class);
      expect(Stream.of(1, 1, 1).map(bean::make).distinct().count() == 1, "one result");
      expectScraped("cache_gets_total", 2);
    }
  }

  @Benchmark
  public Object garnish(Ours side) {
    return side.bean.make(argument);
  }

  @Benchmark
  public Object peer(Theirs side) {
    return side.bean.make(argument);
  }
}
