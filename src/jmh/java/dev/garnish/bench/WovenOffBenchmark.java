package dev.garnish.bench;

import org.openjdk.jmh.annotations.Benchmark;

/** Three woven decorators switched off, against the least that any Spring proxy costs. */
public class WovenOffBenchmark extends Fixture {
  public static class Ours extends OffBenchmark.Ours {
    @Override
    String[] properties() {
      return new String[] {"garnish.weaving=true"};
    }
  }

  @Benchmark
  public int garnish(Ours side) {
    return side.bean.three(argument);
  }

  @Benchmark
  public int peer(OffBenchmark.Theirs side) {
    return side.bean.three(argument);
  }
}
