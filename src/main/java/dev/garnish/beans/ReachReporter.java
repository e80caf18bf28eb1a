package dev.garnish.beans;

import static java.util.stream.Collectors.toSet;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.garnish.engine.Engine;
import dev.garnish.proxy.ExistingProxies;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.scan.DecorationException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyFactoryBean;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Tells the engine of each bean. The beans of start-up are reported together; one that is made
 * later is reported, and checked, as it is made.
 */
public final class ReachReporter {
  private static final String REPOSITORY_FACTORY =
      "org.springframework.data.repository.core.support.RepositoryFactoryInformation";

  private final ConfigurableListableBeanFactory beans;
  private final Definitions definitions;
  private final InterceptionPolicy policy;
  private final GarnishAdvisor advisor;
  private final CreationLog creations;
  private final ProxyJoiner joiner;
  private final ReachAnalyzer analyzer;
  private final Supplier<Engine> engine;

  /** Null without weaving. */
  private final @Nullable WovenBeanRegistrar woven;

  /** What the engine has been told, so that a prototype is not reported for each object. */
  private final Set<Variant> reported = ConcurrentHashMap.newKeySet();

  /** The beans of start-up in the order they were finished; null once they are reported. */
  @GuardedBy("this")
  private @Nullable Map<Variant, FinishedBean> waiting = new LinkedHashMap<>();

  /** Equal for two objects of one bean that would have the same report. */
  private record Variant(
      String name, Class<?> exposed, Class<?> original, Optional<Class<?>> intercepted) {}

  public ReachReporter(
      ConfigurableListableBeanFactory beans,
      InterceptionPolicy policy,
      GarnishAdvisor advisor,
      CreationLog creations,
      ExistingProxies existing,
      Supplier<Engine> engine,
      @Nullable WovenBeanRegistrar woven) {
    this.beans = beans;
    this.policy = policy;
    this.advisor = advisor;
    this.creations = creations;
    this.engine = SingletonSupplier.of(engine);
    this.woven = woven;
    this.definitions = new Definitions(beans);
    this.joiner = new ProxyJoiner(definitions, policy, advisor, existing);
    this.analyzer =
        new ReachAnalyzer(
            definitions,
            policy,
            advisor,
            existing,
            () -> Optional.ofNullable(beans.getBeanProvider(HandlerReach.class).getIfAvailable()));
  }

  void reportFinished(FinishedBean bean) {
    if (woven != null) {
      woven.registerFinished(bean);
    }
    // A rule must hold for calls during start-up too. Other proxies are left alone until it is
    // over.
    joiner.joinIfWanted(bean);
    Variant variant = variantOf(bean);
    synchronized (this) {
      if (waiting != null) {
        waiting.putIfAbsent(variant, bean);
        return;
      }
    }
    report(bean);
  }

  /** Reports every bean that exists, and a forecast of each that does not. Creates none. */
  public void reportStartUp() {
    List<String> names = List.of(beans.getBeanNamesForType(Object.class, true, false));
    names.forEach(this::takeProduct);
    List<FinishedBean> finished = new ArrayList<>(creations.takeUnproxied());
    synchronized (this) {
      if (waiting == null) {
        return;
      }
      finished.addAll(waiting.values());
      waiting = null;
    }
    Set<String> seen = finished.stream().map(FinishedBean::name).collect(toSet());
    List<Runnable> reports = new ArrayList<>();
    finished.forEach(bean -> reports.add(() -> report(bean)));
    names.stream()
        .filter(name -> !seen.contains(name))
        .forEach(name -> reports.add(() -> reportUnseen(name)));
    Set<String> problems = new LinkedHashSet<>();
    for (Runnable report : reports) {
      try {
        report.run();
      } catch (DecorationException e) {
        problems.add(String.valueOf(e.getMessage()));
      }
    }
    DecorationException.throwIfAny(problems);
    if (woven != null) {
      woven.endStartUp();
    }
  }

  /** A repository's factory has made its proxy, but hands it over only when asked. */
  private void takeProduct(String name) {
    if (beans.getSingleton(name) instanceof FactoryBean<?> factory
        && factory.isSingleton()
        && !(factory instanceof AopInfrastructureBean)) {
      Class<?> product = factory.getObjectType();
      if (product != null
          && product.isInterface()
          && (policy.classes().of(product).hasDecorations()
              || ClassUtils.getAllInterfacesAsSet(factory).stream()
                  .anyMatch(type -> type.getName().equals(REPOSITORY_FACTORY)))) {
        beans.getBean(name);
      }
    }
  }

  /** For a bean that no post-processor has seen: it was registered finished, or is not made yet. */
  private void reportUnseen(String name) {
    String plain = BeanFactoryUtils.transformedBeanName(name);
    Object singleton = beans.getSingleton(plain);
    if (singleton != null && FinishedBean.nameOf(singleton, plain).equals(name)) {
      reportFinished(new FinishedBean(name, singleton, singleton.getClass(), Set.of()));
      return;
    }
    Class<?> type = beans.getType(name, false);
    if (type == null || beans.containsBeanDefinition(ScopedProxyUtils.getTargetBeanName(name))) {
      return;
    }
    ClassPlan plan = policy.planFor(type, name, definitions);
    if (woven != null) {
      woven.registerStoredObjects(name, plan);
    }
    if (plan.way() != Way.IGNORED) {
      engine.get().report(shownName(name), List.of(analyzer.forecast(name, shownName(name), plan)));
    }
  }

  private void report(FinishedBean bean) {
    // A scoped proxy only looks up the real bean, which is reported under the proxy's name.
    if (bean.object() instanceof ScopedObject || bean.object() instanceof ScopedProxyFactoryBean) {
      return;
    }
    joiner.joinIfAttachable(bean);
    Variant variant = variantOf(bean);
    if (!reported.contains(variant)) {
      engine.get().report(variant.name(), analyzer.analyze(bean, variant.name()));
      reported.add(variant);
    }
  }

  /**
   * An object that the container only initialised goes by its class, since its name may be new each
   * time.
   */
  private Variant variantOf(FinishedBean bean) {
    return new Variant(
        beans.containsLocalBean(bean.name())
            ? shownName(bean.name())
            : ClassUtils.getUserClass(bean.original()).getName(),
        bean.object().getClass(),
        bean.original(),
        advisor.interceptedClass(bean.object()));
  }

  private static String shownName(String name) {
    return ScopedProxyUtils.isScopedTarget(name)
        ? ScopedProxyUtils.getOriginalBeanName(name)
        : name;
  }
}
