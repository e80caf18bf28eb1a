package dev.garnish.bench;

import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.engine.Registry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.boot.autoconfigure.data.redis.RedisAutoConfiguration;

/** A rate limit that is shared through a real Redis on loopback. Needs redis-server. */
public class SharedLimitBenchmark extends Fixture {
  static class Limited {
    @RateLimit(value = "1000000/1s", shared = true)
    public int next(int n) {
      return n + 1;
    }
  }

  public static class Ours extends Side {
    Limited bean;
    private Process redis;
    private int port;

    @Override
    String[] properties() {
      return new String[] {
        "garnish.store=redis",
        "spring.application.name=bench",
        "spring.data.redis.host=127.0.0.1",
        "spring.data.redis.port=" + port
      };
    }

    @Setup
    public void start() throws IOException {
      try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        port = free.getLocalPort();
      }
      redis =
          new ProcessBuilder(
                  "redis-server", "--bind", "127.0.0.1", "--port", "" + port, "--save", "")
              .start();
      expect(
          redis.inputReader().lines().anyMatch(line -> line.contains("Ready to accept")),
          "Redis to start");
      bean = garnished(Limited.class, RedisAutoConfiguration.class);
    }

    @Override
    void stopping() {
      Object sharing =
          bean(Registry.class).methods().get(0).decorators().get(0).state().get("sharing");
      redis.destroy();
      expect(sharing.equals(true), "the limit to be shared");
    }
  }

  @Benchmark
  public int garnish(Ours side) {
    return side.bean.next(argument);
  }
}
