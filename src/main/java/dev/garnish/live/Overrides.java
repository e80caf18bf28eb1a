package dev.garnish.live;

import static java.util.stream.Collectors.toSet;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.garnish.engine.Engine;
import dev.garnish.engine.MethodSite;
import dev.garnish.engine.Selection;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.DryRuns;
import dev.garnish.settings.LiveOverride;
import dev.garnish.settings.Names;
import dev.garnish.settings.OverrideException;
import dev.garnish.settings.OverrideStore;
import dev.garnish.settings.Selector;
import dev.garnish.settings.SettingsException;
import dev.garnish.settings.StoredOverride;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks operators' overrides, stores them, and keeps the engine in step with the store. */
public final class Overrides {
  /** Stands in the change log for someone who removed an override through another instance. */
  public static final String UNKNOWN_REMOVER = "the shared store";

  private static final Logger LOG = LoggerFactory.getLogger(Overrides.class);

  private final Engine engine;
  private final OverrideStore store;
  private final ChangeLog changes;
  private final InstantSource clock;
  private final ReentrantLock lock = new ReentrantLock();

  /** Who is deleting an override through this instance, by its id. */
  private final Map<String, String> removers = new ConcurrentHashMap<>();

  /** Checked by {@link #set}, and on their way through the store. */
  private final Map<StoredOverride, LiveOverride> arriving = new ConcurrentHashMap<>();

  @GuardedBy("lock")
  private Set<StoredOverride> seen = Set.of();

  @GuardedBy("lock")
  private Map<StoredOverride, LiveOverride> accepted = Map.of();

  @GuardedBy("lock")
  private List<String> logged = List.of();

  private volatile List<LiveOverride> inForce = List.of();
  private volatile List<String> rejections = List.of();

  public Overrides(Engine engine, OverrideStore store, ChangeLog changes, InstantSource clock) {
    this.engine = engine;
    this.store = store;
    this.changes = changes;
    this.clock = clock;
  }

  /** Oldest first. */
  public List<LiveOverride> inForce() {
    return inForce;
  }

  public OverrideStore store() {
    return store;
  }

  /** The methods that an override's pattern names now. */
  public List<MethodSite> sitesOf(LiveOverride override) {
    return engine.select(override.selector()).sites();
  }

  /** What is wrong with the store or with entries in it. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(store.contents().unreadable());
    warnings.addAll(rejections);
    store
        .outage()
        .ifPresent(outage -> warnings.add(outage + ". The last known overrides stay in force."));
    return warnings;
  }

  /**
   * An override that has been put in force, and how far it got.
   *
   * @param reached how many methods it applies to now
   * @param notReached what its pattern names but it could not be attached to, with the reasons
   */
  public record Applied(LiveOverride override, long reached, List<String> notReached) {}

  /** Stores the override and puts it in force, or throws and changes nothing. */
  public Applied set(StoredOverride given) {
    LiveOverride asked = LiveOverride.check(given, engine.catalogue());
    store.catchUp();
    sync();
    // New options keep the switch of the override that they replace, and its expiry by default.
    LiveOverride override = replacedBy(asked).map(asked::continuing).orElse(asked);
    override.checkExpiry();
    List<LiveOverride> next = new ArrayList<>(inForce);
    next.removeIf(old -> old.stored().id().equals(override.stored().id()));
    Applied outcome = checkTarget(override, next);
    next.add(override);
    engine.rehearse(next);
    arriving.put(override.stored(), override);
    try {
      store.put(override.stored());
      sync();
    } finally {
      arriving.remove(override.stored());
    }
    return outcome;
  }

  /** Removes those of a decorator's overrides that the filter picks. */
  public void remove(String decorator, Predicate<StoredOverride> filter, String author) {
    String name = engine.catalogue().named(decorator).name();
    store.catchUp();
    Instant now = clock.instant();
    List<StoredOverride> all =
        store.contents().overrides().stream()
            .filter(stored -> stored.decorator().equals(name) && !stored.isExpired(now))
            .toList();
    List<String> ids = all.stream().filter(filter).map(StoredOverride::id).toList();
    if (ids.isEmpty()) {
      throw store
          .outage()
          .map(outage -> new OverrideException(503, outage + "."))
          .orElseGet(
              () -> new OverrideException(404, name + " has no such override." + targetsOf(all)));
    }
    ids.forEach(id -> removers.put(id, author));
    try {
      store.remove(ids);
      sync();
    } finally {
      ids.forEach(removers::remove);
    }
  }

  /** An override is removed by the very pattern that set it, which may have been the console's. */
  private static String targetsOf(List<StoredOverride> overrides) {
    List<String> targets =
        overrides.stream()
            .map(stored -> stored.route() + stored.method())
            .map(pattern -> pattern.isEmpty() ? "all methods" : Names.quote(pattern))
            .toList();
    return targets.isEmpty() ? "" : " Its overrides are for " + Names.some(targets, 5) + ".";
  }

  private Applied checkTarget(LiveOverride override, List<LiveOverride> others) {
    Selector selector = override.selector();
    Selection selection = engine.select(selector);
    Optional<String> empty = selection.whyEmpty();
    if (empty.isPresent()) {
      throw new SettingsException(empty.get());
    }
    if (override.isDryRun()) {
      return checkDryRun(override, selection, others);
    }
    if (override.attaches()) {
      return checkAttachment(override, selection);
    }
    DecoratorType type = override.type();
    long reached = selection.sites().stream().filter(site -> has(site, type, others)).count();
    // Switching off what an override attached detaches it.
    boolean detaches = replacedBy(override).filter(LiveOverride::attaches).isPresent();
    if (reached == 0 && !detaches) {
      throw new SettingsException(
          type.name()
              + (selector == null
                  ? " is on no method. "
                  : " is not on " + Names.quote(selector.text()) + ". ")
              + (type.isTunable() && !type.isFixedInSource()
                  ? "To attach it, give \"enabled\": true and a route or method."
                  : "It can be switched only where it already is."));
    }
    return new Applied(override, reached, List.of());
  }

  private static Applied checkAttachment(LiveOverride override, Selection selection) {
    List<String> spared =
        selection.sites().stream()
            .filter(site -> !override.matches(site.subject()))
            .map(MethodSite::id)
            .toList();
    List<String> notReached = new ArrayList<>(selection.notReached());
    if (!spared.isEmpty()) {
      String why =
          Names.some(spared, 3)
              + " (any request may depend on these, so a limit must name each without *)";
      if (spared.size() == selection.sites().size()) {
        throw new SettingsException("the limit reaches nothing: " + why + ".");
      }
      notReached.add(why);
    }
    return new Applied(override, selection.sites().size() - spared.size(), notReached);
  }

  private Applied checkDryRun(
      LiveOverride override, Selection selection, List<LiveOverride> others) {
    List<DryRuns.Target> targets =
        selection.sites().stream()
            .map(
                site ->
                    new DryRuns.Target(
                        site.id(), site.chain().layers(), engine.layersUnder(others, site)))
            .toList();
    boolean replacesReal = replacedBy(override).filter(old -> !old.isDryRun()).isPresent();
    List<String> limited = DryRuns.check(override, targets, replacesReal);
    Applied real = checkAttachment(override, selection);
    List<String> notReached = new ArrayList<>(real.notReached());
    if (!limited.isEmpty()) {
      notReached.add(
          Names.some(limited, 3)
              + " ("
              + override.type().name()
              + " is in force there, and stays so)");
    }
    return new Applied(override, Math.max(0, real.reached() - limited.size()), notReached);
  }

  /** The override in force that has the same decorator and target. */
  private Optional<LiveOverride> replacedBy(LiveOverride override) {
    return inForce.stream()
        .filter(old -> old.stored().id().equals(override.stored().id()))
        .findFirst();
  }

  /** Whether the site would have the decorator, on or off, under these overrides. */
  private boolean has(MethodSite site, DecoratorType type, List<LiveOverride> overrides) {
    return engine.layersUnder(overrides, site).stream()
        .anyMatch(layer -> layer.type().equals(type));
  }

  /** Applies what the store holds now, less what has expired. Cheap when nothing has changed. */
  public void sync() {
    lock.lock();
    try {
      Instant now = clock.instant();
      Set<StoredOverride> current =
          store.contents().overrides().stream()
              .filter(stored -> !stored.isExpired(now))
              .collect(toSet());
      if (!current.equals(seen)) {
        apply(current, now);
        seen = current;
      }
      List<String> warnings = warnings();
      List<String> before = logged;
      warnings.stream()
          .filter(warning -> !before.contains(warning))
          .forEach(warning -> LOG.warn("{}", warning));
      logged = warnings;
    } finally {
      lock.unlock();
    }
  }

  @GuardedBy("lock")
  private void apply(Set<StoredOverride> current, Instant now) {
    List<StoredOverride> oldestFirst =
        current.stream()
            .sorted(
                Comparator.comparing(StoredOverride::createdAt).thenComparing(StoredOverride::id))
            .toList();
    List<String> rejected = new ArrayList<>();
    Map<StoredOverride, LiveOverride> next = admit(oldestFirst, false, rejected);
    try {
      engine.override(List.copyOf(next.values()));
    } catch (DecorationException e) {
      rejected.clear();
      next = admit(oldestFirst, true, rejected);
      engine.override(List.copyOf(next.values()));
    }
    record(next, now);
    accepted = next;
    inForce = List.copyOf(next.values());
    rejections = List.copyOf(rejected);
  }

  /** Rehearsing each one is slow, so it is only done to find one that spoils the set. */
  @GuardedBy("lock")
  private Map<StoredOverride, LiveOverride> admit(
      List<StoredOverride> oldestFirst, boolean rehearseEach, List<String> rejected) {
    Map<StoredOverride, LiveOverride> admitted = new LinkedHashMap<>();
    for (StoredOverride stored : oldestFirst) {
      try {
        LiveOverride override = accepted.getOrDefault(stored, arriving.get(stored));
        if (override == null) {
          // Its target is not checked: that may be a function or a bean that is made later.
          override = LiveOverride.check(stored, engine.catalogue());
          override.checkExpiry();
        }
        if (rehearseEach) {
          engine.rehearse(Stream.concat(admitted.values().stream(), Stream.of(override)).toList());
        }
        admitted.put(stored, override);
      } catch (SettingsException | OverrideException | DecorationException e) {
        rejected.add(
            Names.oneLine(
                "Ignoring the stored override of "
                    + Names.quote(stored.decorator())
                    + ": "
                    + e.getMessage()));
      }
    }
    return admitted;
  }

  @GuardedBy("lock")
  private void record(Map<StoredOverride, LiveOverride> next, Instant now) {
    Set<String> remaining = next.keySet().stream().map(StoredOverride::id).collect(toSet());
    accepted.forEach(
        (stored, override) -> {
          if (stored.isExpired(now)) {
            changes.add("its ttl", "expired " + override);
          } else if (!remaining.contains(stored.id())) {
            changes.add(removers.getOrDefault(stored.id(), UNKNOWN_REMOVER), "removed " + override);
          }
        });
    next.forEach(
        (stored, override) -> {
          if (!accepted.containsKey(stored)) {
            changes.add(
                store instanceof LossAware aware && aware.hasReturned(stored)
                    ? UNKNOWN_REMOVER
                    : override.stored().author(),
                "set "
                    + override
                    + (stored.expiresAt() == null
                        ? ""
                        : " until " + stored.expiresAt().truncatedTo(ChronoUnit.SECONDS)));
          }
        });
  }
}
