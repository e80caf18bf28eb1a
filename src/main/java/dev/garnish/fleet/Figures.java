package dev.garnish.fleet;

/**
 * Requests as the endpoints show them. Times are in milliseconds.
 *
 * @param refused answered with 4xx
 * @param errors answered with 5xx
 * @param millis the time of all the calls together
 */
public record Figures(
    long calls, long refused, long errors, double millis, double p50, double p95, double p99) {
  static final Figures NONE = new Figures(0, 0, 0, 0, 0, 0, 0);

  void write(Encoder out) {
    out.number(calls).number(refused).number(errors);
    out.number(Math.round(millis * 1000))
        .number(Math.round(p50 * 1000))
        .number(Math.round(p95 * 1000))
        .number(Math.round(p99 * 1000));
  }

  static Figures read(Decoder in) {
    return new Figures(
        in.number(),
        in.number(),
        in.number(),
        in.number() / 1000.0,
        in.number() / 1000.0,
        in.number() / 1000.0,
        in.number() / 1000.0);
  }
}
