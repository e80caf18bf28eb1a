package dev.garnish.bench;

import org.openjdk.jmh.annotations.Benchmark;

/** A login check, a timer and a counter, woven into the method. */
public class WovenStackBenchmark extends Fixture {
  public static class Ours extends StackBenchmark.Ours {
    @Override
    String[] properties() {
      return new String[] {"garnish.weaving=true"};
    }
  }

  @Benchmark
  public int garnish(Ours side) {
    return side.bean.next(argument);
  }

  @Benchmark
  public int peer(StackBenchmark.Theirs side) {
    return side.bean.next(argument);
  }
}
