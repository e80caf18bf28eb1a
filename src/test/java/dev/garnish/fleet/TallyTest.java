package dev.garnish.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class TallyTest {

  private static Tally tally(List<Long> micros) {
    RouteCounter counter = new RouteCounter();
    micros.forEach(took -> counter.add(took * 1000, 200));
    return counter.drain();
  }

  @Property(seed = "7", tries = 200)
  void percentilesOfMergedTalliesAreWithinTwoPercentOfTheTrueOnes(
      @ForAll @Size(min = 1, max = 5)
          List<@Size(min = 1, max = 60) List<@LongRange(min = 1, max = 3_600_000_000L) Long>>
              instances) {
    List<Long> all = instances.stream().flatMap(List::stream).sorted().toList();
    IntToDoubleFunction exact = percent -> all.get((all.size() * percent + 99) / 100 - 1) / 1000.0;

    Figures merged = Tally.sum(instances.stream().map(TallyTest::tally).toList()).figures();

    assertThat(merged).isEqualTo(tally(all).figures());
    assertThat(merged.calls()).isEqualTo(all.size());
    assertThat(merged.p50()).isCloseTo(exact.applyAsDouble(50), withinPercentage(1.6));
    assertThat(merged.p95()).isCloseTo(exact.applyAsDouble(95), withinPercentage(1.6));
    assertThat(merged.p99()).isCloseTo(exact.applyAsDouble(99), withinPercentage(1.6));
  }

  @Property(seed = "7", tries = 500)
  void aBatchWithAWrongByteIsIgnoredOrCanBeCounted(
      @ForAll @IntRange(max = 200) int place, @ForAll byte wrong) {
    Encoder sound = new Encoder().number(1).number(1).number(1).signed(5);
    Tally.write(sound, Map.of("GET /a", tally(List.of(5L, 900L, 70_000L))));
    byte[] written = sound.written();
    written[place % written.length] = wrong;
    List<Batch> batches =
        Decoder.read(new Encoder().append(written).store(), 1000, Batch::readAll).orElse(List.of());
    Ledger ledger = new Ledger(0);

    ledger.count(Map.of("a", batches, "b", batches), 30_000);

    assertThat(ledger.timeline().now(30_000, 0).routes().values())
        .allMatch(figures -> figures.calls() >= 0);
  }

  @Example
  void requestsThatEndWhileTheCounterIsDrainedAreCountedOnce() {
    RouteCounter counter = new RouteCounter();
    CompletableFuture<Void> requests =
        CompletableFuture.runAsync(
            () ->
                IntStream.range(0, 300_000)
                    .parallel()
                    .forEach(i -> counter.add(i, i % 3 == 0 ? 500 : 200)));
    Tally total = Tally.NONE;
    for (boolean last = false; !last; ) {
      last = requests.isDone();
      total = total.plusCounts(Objects.requireNonNullElse(counter.drain(), Tally.NONE));
    }

    assertThat(total.figures().calls()).isEqualTo(300_000);
    assertThat(total.figures().errors()).isEqualTo(100_000);
  }

  @Example
  void theLastFiveMinutesForgetWhatTheTotalsKeep() {
    Timeline timeline = new Timeline(0, Map.of(), Map.of());
    timeline.add(0, Map.of("/a", tally(List.of(2_000_000L, 2_000_000L))));
    timeline.add(30, Map.of("/a", tally(Collections.nCopies(98, 1000L))));
    assertThat(timeline.now(200_000, 0).recentRoutes().get("/a").p95())
        .isCloseTo(1, withinPercentage(2));
    assertThat(timeline.now(200_000, 0).recentRoutes().get("/a").calls()).isEqualTo(100);

    timeline.expire(310_000);

    assertThat(timeline.now(310_000, 0).recentRoutes().get("/a").calls()).isEqualTo(98);
    assertThat(timeline.now(310_000, 0).routes().get("/a").calls()).isEqualTo(100);
    assertThat(timeline.history(310_000, false, 0, null).snapshots())
        .hasSize(61)
        .map(snapshot -> snapshot.routes().get("/a").calls())
        .startsWith(2L)
        .endsWith(100L)
        .isSorted();
  }
}
