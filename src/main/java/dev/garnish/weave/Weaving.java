package dev.garnish.weave;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.garnish.call.Chain;
import dev.garnish.engine.ChainListener;
import dev.garnish.engine.Engine;
import dev.garnish.engine.MethodSite;
import dev.garnish.engine.SiteIndex;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.settings.Names;
import dev.garnish.settings.SettingsException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * One context's use of weaving: its beans, and the methods that it needs woven because they have
 * layers on.
 */
public final class Weaving implements ChainListener, AutoCloseable {
  private final Supplier<Engine> engine;

  /** For each static method, the bean classes that have it. */
  private final Map<Method, Set<ClassScan>> statics = new ConcurrentHashMap<>();

  /** Woven before the engine has started, so that calls during start-up meet their layers. */
  @GuardedBy("this")
  private final Set<Method> provisional = new HashSet<>();

  @GuardedBy("this")
  private final Set<MethodSite> active = new HashSet<>();

  @GuardedBy("this")
  private Set<Method> held = Set.of();

  /** Attaches to the JVM, or throws with the remedy. */
  public Weaving(Supplier<Engine> engine, @Nullable ClassLoader loader) {
    this.engine = SingletonSupplier.of(engine);
    if (!ClassUtils.isPresent("net.bytebuddy.ByteBuddy", loader)
        || !ClassUtils.isPresent("net.bytebuddy.agent.ByteBuddyAgent", loader)) {
      throw new SettingsException(
          "garnish.weaving needs Byte Buddy. Add the dependencies net.bytebuddy:byte-buddy and"
              + " net.bytebuddy:byte-buddy-agent.");
    }
    try {
      WovenMethodTable.jvm();
    } catch (RuntimeException | LinkageError e) {
      throw new SettingsException(
          "garnish.weaving: Garnish could not attach to this JVM ("
              + Names.quote(e.getMessage())
              + "). Start it with -javaagent:/path/to/byte-buddy-agent.jar.",
          e);
    }
  }

  /**
   * Whether calls to the method on this object, or to this static method, run its decorators by
   * themselves.
   */
  public static boolean runsLayers(Object target, @Nullable Method method) {
    return WovenBeans.adoptionOf(target) != null
        || (method != null
            && Modifier.isStatic(method.getModifiers())
            && WovenMethodTable.isWoven(method));
  }

  SiteIndex sitesOf(ClassScan scan) {
    return engine.get().sitesOf(scan);
  }

  /**
   * From now on, calls on the object meet this context's layers.
   *
   * @param relay null, unless another agent's code calls each of the object's methods a second time
   *     to run it: then the start of that code's class names
   */
  public void adopt(Object bean, ClassScan scan, @Nullable String relay) {
    WovenBeans.adopt(bean, new WovenBeans.Adoption(bean, this, scan, relay));
    if (relay != null) {
      WovenMethodTable.goOutermost(scan.hierarchy());
    }
  }

  /**
   * The same for every object of the class, since one that is read back from a session is a new
   * object.
   */
  public void adoptAll(ClassScan scan) {
    WovenBeans.adoptAll(new WovenBeans.Adoption(null, this, scan, null));
  }

  /** The bean keeps its layers for all callers but these methods of its own, on this thread. */
  public void beginDestruction(Object bean, Set<String> destroyMethods) {
    WovenBeans.Adoption adoption = WovenBeans.adoptionOf(bean);
    if (adoption != null) {
      adoption.beginDestruction(destroyMethods);
    }
  }

  /** Weaves the methods that are known to get layers, in one go, before their chains exist. */
  public synchronized void weaveAhead(Map<ClassScan, List<ScannedMethod>> methods) {
    methods.forEach(
        (scan, own) ->
            own.forEach(
                method -> {
                  provisional.addAll(
                      codeOf(method.declarations())
                          .filter(
                              one -> WovenMethodTable.obstacle(one.getDeclaringClass()).isEmpty())
                          .toList());
                  noteIfStatic(method.method(), scan);
                }));
    hold();
  }

  private void noteIfStatic(Method method, ClassScan scan) {
    if (Modifier.isStatic(method.getModifiers())) {
      statics.computeIfAbsent(method, key -> new CopyOnWriteArraySet<>()).add(scan);
    }
  }

  /** The first with a layer on, since several bean classes may inherit one static method. */
  @Nullable WovenSite staticSite(WovenMethod method) {
    for (ClassScan scan : statics.getOrDefault(method.declaration(), Set.of())) {
      MethodSite site = sitesOf(scan).find(method.declaration());
      if (site != null && !site.chain().isOff()) {
        return new WovenSite(method, site, 0, null);
      }
    }
    return null;
  }

  /** Why calls cannot be intercepted in the method itself, if they cannot. */
  static Optional<String> obstacle(List<Method> declarations) {
    if (Modifier.isNative(declarations.get(0).getModifiers())) {
      return Optional.of("the method is native");
    }
    return codeOf(declarations)
        .findFirst()
        .flatMap(code -> WovenMethodTable.obstacle(code.getDeclaringClass()));
  }

  private static Stream<Method> codeOf(List<Method> declarations) {
    return declarations.stream()
        .filter(one -> (one.getModifiers() & (Modifier.ABSTRACT | Modifier.NATIVE)) == 0);
  }

  @Override
  public synchronized Map<MethodSite, String> prepare(Map<MethodSite, Chain> planned) {
    planned.forEach(
        (site, chain) -> {
          ClassScan scan = site.beanScan();
          if (!chain.isOff()
              && scan != null
              && !scan.isInterfaceProxy()
              && obstacle(site.declarations()).isEmpty()) {
            active.add(site);
            noteIfStatic(site.method(), scan);
          }
        });
    Set<Class<?>> refused = hold();
    Map<MethodSite, String> failed = new HashMap<>();
    for (MethodSite site : refused.isEmpty() ? Set.<MethodSite>of() : Set.copyOf(active)) {
      codeOf(site.declarations())
          .map(Method::getDeclaringClass)
          .filter(refused::contains)
          .findFirst()
          .flatMap(WovenMethodTable::obstacle)
          .ifPresent(reason -> failed.put(site, reason));
    }
    active.removeAll(failed.keySet());
    return failed;
  }

  @Override
  public synchronized void settled() {
    provisional.clear();
    active.removeIf(site -> site.chain().isOff());
    hold();
  }

  /**
   * Makes what is woven for this context what it needs, and returns the classes that were refused.
   */
  @GuardedBy("this")
  private Set<Class<?>> hold() {
    Set<Method> needed = new HashSet<>(provisional);
    active.forEach(site -> codeOf(site.declarations()).forEach(needed::add));
    Set<Method> before = held;
    List<Method> fresh =
        needed.stream()
            .filter(
                method ->
                    !before.contains(method)
                        && WovenMethodTable.obstacle(method.getDeclaringClass()).isEmpty())
            .toList();
    Set<Class<?>> refused = WovenMethodTable.acquire(this, fresh);
    WovenMethodTable.release(
        this, held.stream().filter(method -> !needed.contains(method)).toList());
    held = needed;
    return refused;
  }

  /** While the JVM shuts down, the layers stay for the threads that are still running. */
  @Override
  public synchronized void close() {
    if (isJvmShuttingDown()) {
      return;
    }
    WovenBeans.releaseAll(this);
    provisional.clear();
    active.clear();
    hold();
    WovenMethodTable.forgetClosedContext();
  }

  private static boolean isJvmShuttingDown() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }
}
