package dev.garnish.engine;

import dev.garnish.call.Chain;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.DeclaredRoute;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.LiveOverride;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Settings;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * Knows every site, the account of reach and the settings in force. A change is planned for all
 * sites, audited, and then published whole, or not at all. Calls never take its lock once their
 * site exists.
 */
public final class Engine {
  private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

  private final Catalogue catalogue;
  private final List<Inspection> inspections;
  private final ChainListener listener;
  private final boolean strict;
  private final Map<Class<?>, SiteIndex> beanSites = new ConcurrentHashMap<>();

  /** Guards all the fields below. */
  private final ReentrantLock lock = new ReentrantLock();

  private final ReachAccount account = new ReachAccount();

  /** Weak, so that a discarded plain object takes its sites with it. */
  private final Set<MethodSite> sites = Collections.newSetFromMap(new WeakHashMap<>());

  private final Set<String> logged = new HashSet<>();
  private Supplier<Settings> settings;
  private List<LiveOverride> overrides = List.of();

  /**
   * What it weakened. This is never fatal, or no protection could be removed under garnish.strict.
   */
  private List<String> lastReload = List.of();

  private boolean started;
  private boolean complete;

  /** Counts the changes to chains and to the account. */
  private long version;

  private final Supplier<Audit> standingAudit = derived(this::auditInForce);

  /** The settings are asked for when the first chain is built, since checking them needs beans. */
  public Engine(
      Catalogue catalogue,
      List<Inspection> inspections,
      ChainListener listener,
      Supplier<Settings> initial,
      boolean strict) {
    this.catalogue = catalogue;
    this.inspections = inspections;
    this.listener = listener;
    this.settings = SingletonSupplier.of(initial);
    this.strict = strict;
  }

  public Catalogue catalogue() {
    return catalogue;
  }

  /** The sites that all beans of this class share. */
  public SiteIndex sitesOf(ClassScan scan, boolean named) {
    SiteIndex known = beanSites.get(scan.objectClass());
    return known != null ? known : locked(() -> register(scan, named, Map.of()));
  }

  /** The chain of a bean's method; empty if it has no site. */
  public Chain chainOf(Class<?> objectClass, Method invoked) {
    SiteIndex known = beanSites.get(objectClass);
    MethodSite site = known == null ? null : known.find(invoked);
    return site == null ? Chain.EMPTY : site.chain();
  }

  private SiteIndex register(
      ClassScan scan, boolean named, Map<Method, List<DeclaredRoute>> routes) {
    SiteIndex known = beanSites.get(scan.objectClass());
    SiteIndex index = known != null ? known : SiteIndex.of(scan, named, catalogue);
    // A bean that was called while others were being created got its chains without routes.
    if (index.addRoutes(routes) || known == null) {
      add(index.all());
    }
    beanSites.put(scan.objectClass(), index);
    return index;
  }

  private void register(BeanReach bean) {
    if (bean.hasSites()) {
      register(bean.scan(), bean.named(), account.routesOf(bean));
    }
  }

  /** Gives new sites their chains under the settings in force. */
  public void add(Collection<MethodSite> added) {
    runLocked(
        () -> {
          Map<MethodSite, Chain> chains = planNew(added);
          if (started) {
            Audit audit = new Audit(account, inspections);
            chains.forEach(audit::site);
            enforce(audit.findings(), chains.values(), Set.of());
            log(audit.findings());
            prepare(chains);
          }
          MethodSite.publish(chains);
          sites.addAll(added);
          version++;
        });
  }

  /**
   * Takes in what a way in did to a bean. After start-up the bean is checked at once.
   *
   * @param reports none for a bean that settings cannot aim at
   * @throws DecorationException if a protection cannot run on it, so that it must not be used
   */
  public void report(String bean, List<BeanReach> reports) {
    // This thread may hold Spring's lock, which a decorator that fetches a bean under ours waits
    // for.
    if (!tryLock()) {
      throw new DecorationException(
          List.of(
              "The bean '"
                  + bean
                  + "' could not be checked: a decorator has been building a layer for 30 seconds."
                  + " Inject what it needs, and fetch no bean in decorate()."));
    }
    try {
      if (started) {
        Audit audit = new Audit(account, inspections);
        reports.forEach(report -> audit.written(report, reach -> false));
        audit.late(settings.get().rules(), bean, reports);
        enforce(audit.findings(), List.of(), logged);
        reports.forEach(this::register);
        log(audit.findings());
      }
      account.enter(bean, reports);
      version++;
    } finally {
      lock.unlock();
    }
  }

  private boolean tryLock() {
    try {
      return lock.tryLock() || lock.tryLock(30, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /**
   * Takes in a context's routes once its beans are reported, and fails on all that cannot run.
   *
   * @param whole false in a test slice, where rules may name what the slice leaves out
   */
  public void start(List<MappedRoute> routes, boolean whole) {
    // Creating one later, under the lock, could wait for a thread that is making another bean.
    catalogue.all().forEach(DecoratorType::load);
    runLocked(
        () -> {
          Settings initial = settings.get();
          account.serve(routes);
          complete = whole;
          Set<String> problems = new LinkedHashSet<>();
          // A decorator may fetch a lazy bean as it builds a layer, which is then reported too.
          for (List<BeanReach> done = List.of(); !done.equals(account.beans()); ) {
            done = account.beans();
            for (BeanReach bean : done) {
              try {
                register(bean);
              } catch (DecorationException e) {
                problems.add(String.valueOf(e.getMessage()));
              }
            }
          }
          DecorationException.throwIfAny(problems);
          started = true;
          Map<MethodSite, Chain> chains = chainsInForce();
          listener.prepare(chains).forEach(account::miss);
          listener.settled();
          Audit audit = audit(initial, overrides, chains);
          account
              .beans()
              .forEach(bean -> audit.written(bean, reach -> reach.status() == ReachStatus.MISSED));
          enforce(audit.findings(), chains.values(), Set.of());
          log(audit.findings());
          version++;
        });
  }

  /** The classes of the beans that have decorators in their source, by name. */
  public Map<String, Class<?>> decoratedBeans() {
    Map<String, Class<?>> decorated = new LinkedHashMap<>();
    read(ReachAccount::beans).stream()
        .filter(bean -> bean.scan().hasDecorations() && bean.isClassKnown())
        .forEach(bean -> decorated.putIfAbsent(bean.bean(), bean.scan().objectClass()));
    return decorated;
  }

  /** Puts new configuration in force, or throws and changes nothing. */
  public void configure(Settings next) {

    runLocked(
        () -> {
          Map<MethodSite, Chain> chains = plan(sites, next, overrides);
          Audit audit = audit(next, overrides, chains);
          enforce(audit.findings(), chains.values(), warnings());
          prepare(chains);
          List<String> lost = new ArrayList<>();
          chains.forEach((site, chain) -> lost.addAll(Weakening.ofEdit(site.chain(), chain)));
          lost.forEach(warning -> LOG.warn("{}", warning));
          lastReload = lost;
          publish(chains, audit.findings());
          settings = () -> next;
        });
  }

  /** Puts these overrides in force in place of the present ones, or throws and changes nothing. */
  public void override(List<LiveOverride> next) {

    runLocked(
        () -> {
          Map<MethodSite, Chain> chains = plan(sites, settings.get(), next);
          prepare(chains);
          publish(chains, audit(settings.get(), next, chains).findings());
          overrides = next;
        });
  }

  /** Throws if {@link #override} would, and changes nothing either way. */
  public void rehearse(List<LiveOverride> next) {

    runLocked(() -> prepare(plan(sites, settings.get(), next)));
  }

  /** What a pattern names now; with none, every site. */
  public Selection select(@Nullable Selector selector) {
    return locked(
        () ->
            new Selection(
                selector, sites(), selector == null ? List.of() : account.unreached(selector)));
  }

  /** Throws if a way in cannot serve one of the chains. The account then says so of that method. */
  private void prepare(Map<MethodSite, Chain> chains) {
    Map<MethodSite, String> failed = listener.prepare(chains);
    if (!failed.isEmpty()) {
      failed.forEach(account::miss);
      version++;
      listener.settled();
      throw new DecorationException(
          failed.entrySet().stream()
              .map(
                  site ->
                      site.getKey().id()
                          + ": decorators cannot run, because "
                          + site.getValue()
                          + ".")
              .sorted()
              .toList());
    }
  }

  private void publish(Map<MethodSite, Chain> chains, Findings findings) {
    MethodSite.publish(chains);
    listener.settled();
    version++;
    logged.removeIf(old -> !findings.warnings().contains(old) && !findings.notes().contains(old));
    log(findings);
  }

  /** An override that cannot run on a new site must not keep the application from using it. */
  private Map<MethodSite, Chain> planNew(Collection<MethodSite> added) {
    try {
      return plan(added, settings.get(), overrides);
    } catch (DecorationException e) {
      Map<MethodSite, Chain> chains = plan(added, settings.get(), List.of());
      LOG.warn("Overrides are left off, because one cannot run: {}", e.getMessage());
      return chains;
    }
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

  private Audit auditInForce() {
    return audit(settings.get(), overrides, chainsInForce());
  }

  private Audit audit(Settings planned, List<LiveOverride> over, Map<MethodSite, Chain> chains) {
    Map<MethodSite, Chain> reached = new LinkedHashMap<>(chains);
    reached.keySet().removeIf(site -> !isReached(site));
    Audit audit = new Audit(account, inspections);
    audit.all(planned, over, reached, complete);
    return audit;
  }

  private boolean isReached(MethodSite site) {
    Class<?> beanClass = site.beanClass();
    return beanClass == null || account.reaches(beanClass, site.method());
  }

  /** Throws for an error, and under {@code garnish.strict} for a warning that is not tolerated. */
  private void enforce(Findings findings, Collection<Chain> chains, Set<String> tolerated) {
    DecorationException.throwIfAny(findings.errors());
    if (strict) {
      DecorationException.throwIfAny(
          withLayerWarnings(findings.warnings(), chains).stream()
              .filter(warning -> !tolerated.contains(warning))
              .map(warning -> warning + " (garnish.strict makes this fatal)")
              .toList());
    }
  }

  private void log(Findings findings) {
    findings.warnings().stream().filter(logged::add).forEach(warning -> LOG.warn("{}", warning));
    findings.notes().stream().filter(logged::add).forEach(note -> LOG.info("{}", note));
  }

  private static Set<String> withLayerWarnings(Set<String> others, Collection<Chain> chains) {
    Set<String> all = new TreeSet<>(others);
    chains.forEach(chain -> chain.links().forEach(link -> all.addAll(link.built().warnings())));
    return all;
  }

  /** Everything that is amiss now. */
  Set<String> warnings() {
    return locked(
        () ->
            withLayerWarnings(standingAudit.get().findings().warnings(), chainsInForce().values()));
  }

  /** The warnings, then what the last reload weakened, then the notes. */
  List<String> diagnostics() {
    return locked(
        () ->
            Stream.of(warnings(), lastReload, standingAudit.get().findings().notes())
                .flatMap(Collection::stream)
                .toList());
  }

  /** The sites that calls reach. */
  List<MethodSite> sites() {
    return locked(() -> sites.stream().filter(this::isReached).toList());
  }

  <T> T read(Function<ReachAccount, T> reader) {
    return locked(() -> reader.apply(account));
  }

  /** A value that is worked out again only when a chain, a site or the account has changed. */
  <T> Supplier<T> derived(Supplier<T> work) {
    Map<List<Long>, T> last = new HashMap<>();
    return () ->
        locked(
            () -> {
              List<Long> state = List.of(version, (long) sites.size());
              last.keySet().retainAll(Set.of(state));
              return last.computeIfAbsent(state, key -> work.get());
            });
  }

  private void runLocked(Runnable work) {
    locked(
        () -> {
          work.run();
          return true;
        });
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
