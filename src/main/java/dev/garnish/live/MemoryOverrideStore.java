package dev.garnish.live;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.garnish.settings.OverrideStore;
import dev.garnish.settings.StoredOverride;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Keeps overrides until the process ends. */
public final class MemoryOverrideStore implements OverrideStore {
  @GuardedBy("this")
  private final Map<String, StoredOverride> byId = new HashMap<>();

  private volatile Contents contents = new Contents(Set.of(), List.of());

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public Contents contents() {
    return contents;
  }

  @Override
  public Optional<String> outage() {
    return Optional.empty();
  }

  @Override
  public synchronized void put(StoredOverride override) {
    byId.values().removeIf(old -> old.isExpired(override.createdAt()));
    if (byId.size() >= MAX_OVERRIDES && !byId.containsKey(override.id())) {
      throw OverrideStore.full();
    }
    byId.put(override.id(), override);
    publish();
  }

  @Override
  public synchronized void remove(Collection<String> ids) {
    ids.forEach(byId::remove);
    publish();
  }

  @GuardedBy("this")
  private void publish() {
    contents = new Contents(Set.copyOf(byId.values()), List.of());
  }
}
