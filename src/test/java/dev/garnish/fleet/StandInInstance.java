package dev.garnish.fleet;

import dev.garnish.engine.Registry;
import dev.garnish.live.ChangeLog;
import dev.garnish.settings.StoredOverride;
import dev.garnish.time.Timekeeper;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * An instance that is only what a test or a benchmark says about it, with a clock that it can set.
 */
final class StandInInstance implements Instance, Timekeeper {
  final List<StoredOverride> applied = new ArrayList<>();
  final List<StoredOverride> stored = new ArrayList<>();
  final List<ChangeLog.Change> changes = new ArrayList<>();
  final List<Registry.StateView> layers = new ArrayList<>();
  final List<Map<String, Object>> calls = new ArrayList<>();
  boolean sharesCalls = true;

  /** How far its wall clock is from the true time. */
  Duration clockError = Duration.ZERO;

  /** How far it is in the past or the future, by both its clocks. */
  Duration displacement = Duration.ZERO;

  private final String id;

  StandInInstance(String id) {
    this.id = id;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public Instance.Identity identity() {
    return new Instance.Identity("host-" + id, 8080, ThisInstance.VERSION, "");
  }

  @Override
  public List<StoredOverride> applied() {
    return applied;
  }

  @Override
  public Collection<StoredOverride> stored() {
    return stored;
  }

  @Override
  public List<ChangeLog.Change> changes() {
    return changes;
  }

  @Override
  public List<Registry.StateView> layers() {
    return layers;
  }

  @Override
  public boolean sharesCalls() {
    return sharesCalls;
  }

  @Override
  public List<Map<String, Object>> calls(String method) {
    return calls.stream()
        .filter(call -> method == null || method.equals(call.get("method")))
        .toList();
  }

  @Override
  public Instant instant() {
    return Instant.now().plus(clockError).plus(displacement);
  }

  @Override
  public long nanos() {
    return System.nanoTime() + displacement.toNanos();
  }

  @Override
  public CompletableFuture<?> after(Duration delay) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void resume(Runnable call) {
    throw new UnsupportedOperationException();
  }
}
