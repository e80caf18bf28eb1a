package dev.garnish.proxy;

import static java.util.stream.Collectors.toSet;

import dev.garnish.scan.DecorationException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyFactoryBean;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Looks at each finished bean, and tells the engine what its proxy really intercepts. It is the
 * last post-processor, since Spring moves those that see merged definitions to the end. The beans
 * of start-up are reported together; one that is made later is reported, and checked, as it is
 * made.
 */
public final class BeanSurvey
    implements MergedBeanDefinitionPostProcessor, SmartInstantiationAwareBeanPostProcessor {
  private static final String REPOSITORY_FACTORY =
      "org.springframework.data.repository.core.support.RepositoryFactoryInformation";

  private final ConfigurableListableBeanFactory beans;
  private final ProxyPolicy policy;
  private final GarnishAdvisor advisor;
  private final BeanTrail trail;
  private final BeanInspection inspection;

  /** Null without weaving. */
  private final @Nullable BeanAdoption adoption;

  private final Map<String, Object> earlyReferences = new ConcurrentHashMap<>();

  /** What the engine has been told, so that a prototype is not reported for each object. */
  private final Set<List<Object>> reported = ConcurrentHashMap.newKeySet();

  /** The beans of start-up in the order they were finished; null once they are reported. */
  private @Nullable Map<List<Object>, FinishedBean> waiting = new LinkedHashMap<>();

  public BeanSurvey(
      ConfigurableListableBeanFactory beans,
      ProxyPolicy policy,
      GarnishAdvisor advisor,
      BeanTrail trail,
      ExistingProxies existing,
      @Nullable BeanAdoption adoption) {
    this.adoption = adoption;
    this.beans = beans;
    this.policy = policy;
    this.advisor = advisor;
    this.trail = trail;
    this.inspection = new BeanInspection(beans, policy, advisor, existing);
  }

  @Override
  public void postProcessMergedBeanDefinition(
      RootBeanDefinition definition, Class<?> type, String name) {}

  /** An attempt to make the bean that failed may have left its reference behind. */
  @Override
  public boolean postProcessAfterInstantiation(Object bean, String name) {
    earlyReferences.remove(name);
    return true;
  }

  @Override
  public Object getEarlyBeanReference(Object bean, String name) {
    earlyReferences.put(name, bean);
    return bean;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    Object reference = earlyReferences.remove(name);
    FinishedBean finished = trail.finish(reference == null ? bean : reference, name);
    if (reference != null && !AopUtils.isAopProxy(bean) && AopUtils.isAopProxy(reference)) {
      finished.facts().add(FinishedBean.Fact.CIRCULAR);
    }
    try {
      if (!hold(finished)) {
        report(finished);
      }
    } catch (DecorationException e) {
      // Spring would leave it scheduled, or listening, with its protections not running.
      beans.destroyBean(bean);
      throw e;
    }
    return bean;
  }

  private void adopt(FinishedBean bean) {
    if (adoption != null && !(bean.object() instanceof ScopedObject)) {
      adoption.adopt(bean.object(), bean.name());
      if (inspection.mayBeStored(bean.name())) {
        adoption.adoptAll(policy.verdict(bean.original()));
      }
    }
  }

  private boolean hold(FinishedBean bean) {
    adopt(bean);
    // A rule must hold for calls during start-up too. Other proxies are left alone until it is
    // over.
    inspection.join(bean, false);
    synchronized (this) {
      if (waiting != null) {
        waiting.putIfAbsent(List.of(nameOf(bean), bean.object().getClass(), bean.original()), bean);
      }
      return waiting != null;
    }
  }

  /** Reports every bean that exists, and a forecast of each that does not. Creates none. */
  public void reportStartUp() {
    List<String> names = List.of(beans.getBeanNamesForType(Object.class, true, false));
    names.forEach(this::takeProduct);
    List<FinishedBean> finished = new ArrayList<>(trail.takeEarly());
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
    if (adoption != null) {
      adoption.startUpIsOver();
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
          && (policy.scan(product).hasDecorations()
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
      FinishedBean bean = new FinishedBean(name, singleton, singleton.getClass(), Set.of());
      adopt(bean);
      report(bean);
      return;
    }
    Class<?> type = beans.getType(name, false);
    if (type == null || beans.containsBeanDefinition(ScopedProxyUtils.getTargetBeanName(name))) {
      return;
    }
    ProxyPolicy.Verdict verdict = policy.verdict(type);
    if (adoption != null && inspection.mayBeStored(name)) {
      adoption.adoptAll(verdict);
    }
    if (verdict.matters()) {
      advisor
          .engine()
          .report(shownName(name), List.of(inspection.forecast(name, shownName(name), verdict)));
    }
  }

  private void report(FinishedBean bean) {
    // A scoped bean's stand-in only looks up the real one, which is reported under its name.
    if (bean.object() instanceof ScopedObject || bean.object() instanceof ScopedProxyFactoryBean) {
      return;
    }
    inspection.join(bean, true);
    String name = nameOf(bean);
    List<Object> key =
        List.of(
            name,
            bean.object().getClass(),
            bean.original(),
            advisor.interceptedClass(bean.object()));
    if (!reported.contains(key)) {
      advisor.engine().report(name, inspection.of(bean, name));
      reported.add(key);
    }
  }

  /**
   * An object that was only initialised by the container goes by its class, since its name may be
   * new each time.
   */
  private String nameOf(FinishedBean bean) {
    return beans.containsLocalBean(bean.name())
        ? shownName(bean.name())
        : ClassUtils.getUserClass(bean.original()).getName();
  }

  private static String shownName(String name) {
    return ScopedProxyUtils.isScopedTarget(name)
        ? ScopedProxyUtils.getOriginalBeanName(name)
        : name;
  }
}
