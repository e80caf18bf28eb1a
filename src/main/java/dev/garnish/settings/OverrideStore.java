package dev.garnish.settings;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where overrides are kept. */
public interface OverrideStore {
  int MAX_OVERRIDES = 1000;

  /**
   * What a store last knew.
   *
   * @param unreadable a sentence for each entry that could not be decoded, or other fault that does
   *     not stop reading
   */
  record Contents(Set<StoredOverride> overrides, List<String> unreadable) {}

  String name();

  /** The last known contents, expired entries possibly among them. Never waits. */
  Contents contents();

  /**
   * Brings {@link #contents} up to date before a change, if other instances write to the store too.
   *
   * @throws OverrideException if the store is out of reach
   * @since 0.2.0
   */
  default void catchUp() {}

  /** Why the contents may be out of date, if they may be. */
  Optional<String> outage();

  /**
   * Adds an override in place of any with its id.
   *
   * @throws OverrideException if the store is full or out of reach
   */
  void put(StoredOverride override);

  void remove(Collection<String> ids);

  /** What {@link #put} throws at the limit. */
  static OverrideException full() {
    return new OverrideException(
        409, "There are already " + MAX_OVERRIDES + " overrides, the limit. Delete some first.");
  }
}
