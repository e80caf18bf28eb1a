package dev.garnish.engine;

import static java.util.Objects.requireNonNull;

import dev.garnish.call.Chain;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.LiveOverride;
import dev.garnish.settings.Settings;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Knows every site and the settings in force. A change is planned for all sites, checked, and then
 * published whole, or not at all. Calls never take its lock once their site exists.
 */
public final class Engine {
  private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

  private final Catalogue catalogue;
  private final Interception policy;
  private final boolean strict;
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<Class<?>, SiteIndex> beanSites = new ConcurrentHashMap<>();

  /** Weak, so that a discarded plain object takes its sites with it. */
  private final Set<MethodSite> sites = Collections.newSetFromMap(new WeakHashMap<>());

  private final Set<String> classWarnings = new LinkedHashSet<>();
  private final Set<String> logged = new HashSet<>();
  private Map<Class<?>, List<MappedRoute>> routes = Map.of();
  private Supplier<Settings> settings;
  private List<LiveOverride> overrides = List.of();
  private Set<String> ruleWarnings = Set.of();
  private volatile @Nullable Application application;

  /** The settings are asked for when the first chain is built, since checking them needs beans. */
  public Engine(
      Catalogue catalogue, Interception policy, Supplier<Settings> initial, boolean strict) {
    this.catalogue = catalogue;
    this.policy = policy;
    this.settings = SingletonSupplier.of(initial);
    this.strict = strict;
  }

  public Catalogue catalogue() {
    return catalogue;
  }

  /** The sites that all beans of this class share. */
  public SiteIndex sitesOf(Class<?> objectClass) {
    SiteIndex known = beanSites.get(objectClass);
    return known != null
        ? known
        : locked(() -> register(ClassUtils.getUserClass(objectClass), objectClass));
  }

  private SiteIndex register(Class<?> type, Class<?> objectClass) {
    SiteIndex found = beanSites.get(type);
    if (found == null) {
      ClassScan scan = policy.scanOf(type);
      found = scan == null ? SiteIndex.NONE : SiteIndex.of(scan, catalogue);
      classWarnings.addAll(policy.warnings(type));
      found.addRoutes(routes.getOrDefault(type, List.of()));
      add(found.all());
      beanSites.put(type, found);
    }
    beanSites.put(objectClass, found);
    return found;
  }

  /** Gives new sites their chains under the settings in force. */
  public void add(Collection<MethodSite> added) {
    locked(
        () -> {
          Map<MethodSite, Chain> chains = plan(added, settings.get(), overrides);
          if (application != null) {
            Set<String> warnings = audit(chains).warnings();
            refuseIfStrict(withLayerWarnings(warnings, chains.values()));
            warnings.stream().filter(logged::add).forEach(warning -> LOG.warn("{}", warning));
          }
          MethodSite.publish(chains);
          return sites.addAll(added);
        });
  }

  /** Takes in the whole application once its beans exist, and fails on all that cannot run. */
  public void start(Application whole) {
    locked(
        () -> {
          Settings initial = settings.get();
          routes =
              whole.routes().stream()
                  .filter(mapped -> mapped.type() != null)
                  .collect(Collectors.groupingBy(MappedRoute::type));
          // A bean that was called while others were being created got its chains without routes.
          routes.forEach(
              (type, own) -> beanSites.getOrDefault(type, SiteIndex.NONE).addRoutes(own));
          add(List.copyOf(sites));
          Set<String> problems = new LinkedHashSet<>();
          for (Class<?> type : whole.proxied()) {
            try {
              sitesOf(type);
            } catch (DecorationException e) {
              problems.add(String.valueOf(e.getMessage()));
            }
          }
          DecorationException.throwIfAny(problems);

          application = whole;
          return putInForce(chainsInForce(), initial, overrides, Set.of());
        });
  }

  /** Puts new configuration in force, or throws and changes nothing. */
  public void configure(Settings next) {
    locked(() -> change(next, overrides, Set.copyOf(warnings())));
  }

  /** Puts these overrides in force in place of the present ones, or throws and changes nothing. */
  public void override(List<LiveOverride> next) {
    locked(() -> change(settings.get(), next, null));
  }

  /** Throws if {@link #override} would, and changes nothing either way. */
  public void rehearse(List<LiveOverride> next) {
    locked(() -> plan(sites, settings.get(), next));
  }

  private Map<MethodSite, Chain> change(
      Settings next, List<LiveOverride> nextOverrides, @Nullable Set<String> tolerated) {
    return putInForce(plan(sites, next, nextOverrides), next, nextOverrides, tolerated);
  }

  /** With {@code tolerated} null, no warning is fatal. */
  private Map<MethodSite, Chain> putInForce(
      Map<MethodSite, Chain> chains,
      Settings next,
      List<LiveOverride> nextOverrides,
      @Nullable Set<String> tolerated) {
    Audit rules = new Audit();
    Application whole = application();
    next.rules().forEach(rule -> rules.rule(rule, chains, whole::unreachable, whole.complete()));
    Set<String> warnings = new LinkedHashSet<>(rules.warnings());
    warnings.addAll(classWarnings);
    warnings.addAll(audit(chains).warnings());
    if (tolerated != null) {
      DecorationException.throwIfAny(rules.errors());
      refuseIfStrict(
          withLayerWarnings(warnings, chains.values()).stream()
              .filter(w -> !tolerated.contains(w))
              .toList());
    }
    MethodSite.publish(chains);
    settings = () -> next;
    overrides = nextOverrides;
    ruleWarnings = rules.warnings();
    logged.retainAll(warnings);
    warnings.stream().filter(logged::add).forEach(warning -> LOG.warn("{}", warning));
    return chains;
  }

  private static Map<MethodSite, Chain> plan(
      Collection<MethodSite> sites, Settings settings, List<LiveOverride> overrides) {
    Map<MethodSite, Chain> chains = new LinkedHashMap<>();
    for (MethodSite site : List.copyOf(sites)) {
      chains.put(site, site.plan(settings, overrides));
    }
    return chains;
  }

  private Map<MethodSite, Chain> chainsInForce() {
    Map<MethodSite, Chain> chains = new LinkedHashMap<>();
    sites.forEach(site -> chains.put(site, site.chain()));
    return chains;
  }

  private static Audit audit(Map<MethodSite, Chain> chains) {
    Audit audit = new Audit();
    chains.forEach(audit::site);
    return audit;
  }

  private void refuseIfStrict(Collection<String> warnings) {
    if (strict) {
      DecorationException.throwIfAny(
          warnings.stream()
              .map(warning -> warning + " (garnish.strict makes this fatal)")
              .toList());
    }
  }

  private static Set<String> withLayerWarnings(Set<String> others, Collection<Chain> chains) {
    Set<String> all = new TreeSet<>(others);
    chains.forEach(chain -> chain.links().forEach(link -> all.addAll(link.built().warnings())));
    return all;
  }

  /** Everything that is amiss now. */
  Set<String> warnings() {
    return locked(
        () -> {
          Map<MethodSite, Chain> chains = chainsInForce();
          Set<String> all = withLayerWarnings(audit(chains).warnings(), chains.values());
          all.addAll(ruleWarnings);
          all.addAll(classWarnings);
          return all;
        });
  }

  public List<MethodSite> sites() {
    return locked(() -> List.copyOf(sites));
  }

  Optional<MethodSite> siteOf(MappedRoute mapped) {
    return mapped.type() == null || mapped.method() == null
        ? Optional.empty()
        : Optional.ofNullable(sitesOf(mapped.type()).find(mapped.method()));
  }

  public Application application() {
    return requireNonNull(application, "Garnish has not started yet");
  }

  private <T> T locked(Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }
}
