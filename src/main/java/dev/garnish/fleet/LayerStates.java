package dev.garnish.fleet;

import dev.garnish.engine.Registry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Adds up what the same layer reports on each instance. */
final class LayerStates {
  static final int MAX_BYTES = 512 << 10;

  private static final int MAX_LAYERS = 5000;
  private static final int MAX_NAMES = 20;

  private final Map<Place, LayerSum> sums = new LinkedHashMap<>();
  private final @Nullable String method;

  private record Place(String method, List<String> parameters, String decorator) {}

  /** Collects the limits of all methods, and every layer of this one. */
  LayerStates(@Nullable String method) {
    this.method = method;
  }

  /** Limits go first, in case not all fit. */
  static byte[] encode(List<Registry.StateView> layers) {
    Encoder out = new Encoder();
    for (Registry.StateView layer :
        layers.stream().sorted(Comparator.comparing(one -> !one.limit())).toList()) {
      Encoder rest = new Encoder();
      rest.list(layer.parameters(), rest::text).text(layer.decorator()).tree(layer.state());
      byte[] entry =
          new Encoder().flag(layer.limit()).text(layer.method()).bytes(rest.written()).written();
      if (out.size() + entry.length <= MAX_BYTES) {
        out.append(entry);
      }
    }
    return out.compress();
  }

  void addEncoded(String instance, byte @Nullable [] value) {
    Decoder.read(value, MAX_BYTES, this::readWanted).ifPresent(layers -> add(instance, layers));
  }

  private List<Registry.StateView> readWanted(Decoder in) {
    List<Registry.StateView> layers = new ArrayList<>();
    while (in.hasMore()) {
      boolean limit = in.flag();
      String name = in.name();
      Decoder rest = new Decoder(in.bytes());
      if (limit || name.equals(method)) {
        layers.add(
            new Registry.StateView(name, rest.list(rest::name), rest.name(), limit, rest.fields()));
      }
    }
    return layers;
  }

  void add(String instance, List<Registry.StateView> layers) {
    for (Registry.StateView layer : layers) {
      Place place = new Place(layer.method(), layer.parameters(), layer.decorator());
      boolean asked = layer.method().equals(method);
      if ((asked || layer.limit()) && (sums.size() < MAX_LAYERS || sums.containsKey(place))) {
        LayerSum sum =
            sums.computeIfAbsent(
                place,
                key ->
                    new LayerSum(
                        key.method(),
                        key.parameters(),
                        key.decorator(),
                        new TreeMap<>(),
                        new TreeMap<>(),
                        new TreeMap<>()));
        layer.state().forEach((name, value) -> addValue(sum, name, value));
        if (asked) {
          sum.instances().put(instance, layer.state());
        }
      }
    }
  }

  private static void addValue(LayerSum sum, String name, Object value) {
    if (sum.totals().size() + sum.values().size() >= MAX_NAMES
        && !sum.totals().containsKey(name)
        && !sum.values().containsKey(name)) {
      return;
    }
    if (value instanceof Number number) {
      sum.totals().merge(name, number, LayerStates::plus);
    } else {
      Map<String, Integer> counts = sum.values().computeIfAbsent(name, key -> new TreeMap<>());
      String text = StringUtils.truncate(value.toString(), 100);
      counts.merge(
          counts.size() < MAX_NAMES || counts.containsKey(text) ? text : "other", 1, Integer::sum);
    }
  }

  private static Number plus(Number one, Number other) {
    double sum = one.doubleValue() + other.doubleValue();
    if (sum == Math.rint(sum)) {
      return (long) sum;
    }
    return sum;
  }

  List<LayerSum> sums() {
    return sums.values().stream()
        .sorted(Comparator.comparing(LayerSum::method).thenComparing(LayerSum::decorator))
        .toList();
  }
}
