package dev.garnish.fleet;

import java.util.Map;

/**
 * The traffic at one moment. The maps hold the routes that have been called, keyed like {@code GET
 * /ping}.
 *
 * @param at milliseconds since the epoch
 * @param since when the counts began
 * @param routes counts since then, with the percentiles of the last seconds
 * @param recentRoutes counts and percentiles of the last five minutes
 */
public record TrafficNow(
    long at,
    long since,
    Figures total,
    Map<String, Figures> routes,
    Figures recentTotal,
    Map<String, Figures> recentRoutes) {

  byte[] encode() {
    Encoder out = new Encoder().number(at).number(since);
    total.write(out);
    out.map(routes, figures -> figures.write(out));
    recentTotal.write(out);
    return out.map(recentRoutes, figures -> figures.write(out)).compress();
  }

  static TrafficNow read(Decoder in) {
    return new TrafficNow(
        in.number(),
        in.number(),
        Figures.read(in),
        in.map(() -> Figures.read(in)),
        Figures.read(in),
        in.map(() -> Figures.read(in)));
  }
}
