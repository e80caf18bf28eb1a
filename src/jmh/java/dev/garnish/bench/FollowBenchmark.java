package dev.garnish.bench;

import dev.garnish.annotation.Follow;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** What a followed method costs while no captured call is running. */
public class FollowBenchmark extends Fixture {
  static class Followed {
    @Follow
    public int next(int n) {
      return n + 1;
    }
  }

  public static class Ours extends Side {
    Followed bean;

    @Setup
    public void start() {
      bean = garnished(Followed.class);
      PassThrough.expectLayersOn(1, "next", this);
    }
  }

  @Benchmark
  public int garnish(Ours side) {
    return side.bean.next(argument);
  }
}
