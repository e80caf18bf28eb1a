package dev.garnish.engine;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each finding once for as long as it holds. Guarded by the engine's lock. */
final class FindingsLog {
  /** Applications know the engine's logger by name. */
  private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

  private Findings logged = new Findings();

  /** For the findings about one bean or function. */
  void add(Findings found) {
    Findings fresh = found.without(logged);
    fresh.messages(Severity.WARNING).forEach(this::warn);
    fresh.messages(Severity.NOTE).forEach(note -> LOG.info("{}", note));
    logged.addAll(fresh);
  }

  /** For the findings about everything. One that has gone is logged again if it comes back. */
  void replace(Findings standing) {
    add(standing);
    logged = new Findings();
    logged.addAll(standing);
  }

  void warn(String message) {
    LOG.warn("{}", message);
  }

  Findings logged() {
    return logged;
  }
}
