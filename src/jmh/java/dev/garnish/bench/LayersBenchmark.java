package dev.garnish.bench;

import dev.garnish.bench.PassThrough.First;
import dev.garnish.bench.PassThrough.Second;
import dev.garnish.bench.PassThrough.Third;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** What a layer adds. Three layers are {@link EmptyBenchmark}. */
public class LayersBenchmark extends Fixture {

  static class Layered {
    @First
    public int one(int n) {
      return n + 1;
    }

    @First
    @First
    @First
    @First
    @First
    @First
    @First
    @First
    @Second
    @Third
    public int ten(int n) {
      return n + 1;
    }
  }

  public static class Ours extends Side {
    Layered bean;

    @Setup
    public void start() {
      bean = garnished(Layered.class, PassThrough.class);
      PassThrough.expectLayersOn(1, "one", this);
      PassThrough.expectLayersOn(10, "ten", this);
    }
  }

  @Benchmark
  public int one(Ours side) {
    return side.bean.one(argument);
  }

  @Benchmark
  public int ten(Ours side) {
    return side.bean.ten(argument);
  }
}
