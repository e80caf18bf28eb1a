package dev.garnish.bench;

import dev.garnish.autoconfigure.GarnishAutoConfiguration;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * What all benchmarks share: steady JVM settings, a logged-in thread, and a bean that comes from a
 * real Spring Boot context with a Prometheus registry. A peer's context does not hold Garnish.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 6, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 2,
    jvmArgsAppend = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@State(Scope.Thread)
public abstract class Fixture {

  /** Not a constant, and outside the JDK's cache of boxed integers. */
  int argument = 1000;

  @Setup(Level.Iteration)
  public void logInThisThread() {
    logIn();
  }

  static void logIn() {
    SecurityContextHolder.getContext()
        .setAuthentication(
            UsernamePasswordAuthenticationToken.authenticated("user", "", List.of()));
  }

  @Import(AopAutoConfiguration.class)
  static class Base {
    @Bean
    PrometheusMeterRegistry meters() {
      return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    }
  }

  /** One side of a comparison. */
  @State(Scope.Benchmark)
  public abstract static class Side {
    private ConfigurableApplicationContext context;

    /** Further properties, as name=value. */
    String[] properties() {
      return new String[0];
    }

    <T> T garnished(Class<T> bean, Class<?>... others) {
      return plain(
          bean,
          Stream.concat(Stream.of(others), Stream.of(GarnishAutoConfiguration.class))
              .toArray(Class<?>[]::new));
    }

    <T> T plain(Class<T> bean, Class<?>... others) {
      logIn();
      context =
          new SpringApplicationBuilder(Base.class, bean)
              .sources(others)
              .web(WebApplicationType.NONE)
              .bannerMode(Banner.Mode.OFF)
              .properties(properties())
              .run(
                  "--spring.config.name=none",
                  "--logging.level.root=warn",
                  "--spring.aop.proxy-target-class=true");
      return context.getBean(bean);
    }

    <T> T bean(Class<T> type) {
      return context.getBean(type);
    }

    /** Fails the benchmark unless the scrape has a series of that name with that value. */
    void expectScraped(String series, int value) {
      String scrape = bean(PrometheusMeterRegistry.class).scrape();
      expect(
          scrape.lines().anyMatch(line -> line.matches(series + "(\\{.*})? " + value + "(\\.0)?")),
          series + " in\n" + scrape);
    }

    static void expect(boolean holds, String what) {
      if (!holds) {
        throw new IllegalStateException("Expected " + what);
      }
    }

    /** Runs while the context is still open. */
    void stopping() {}

    @TearDown
    public void stop() {
      stopping();
      context.close();
    }
  }
}
