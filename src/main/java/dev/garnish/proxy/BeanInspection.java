package dev.garnish.proxy;

import dev.garnish.engine.BeanReach;
import dev.garnish.weave.ProxyExit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;

/** Works out, from one finished bean, whether its calls meet Garnish's advice, and why not. */
final class BeanInspection {
  private final ConfigurableListableBeanFactory beans;
  private final ProxyPolicy policy;
  private final GarnishAdvisor advisor;
  private final ExistingProxies existing;

  BeanInspection(
      ConfigurableListableBeanFactory beans,
      ProxyPolicy policy,
      GarnishAdvisor advisor,
      ExistingProxies existing) {
    this.beans = beans;
    this.policy = policy;
    this.advisor = advisor;
    this.existing = existing;
  }

  /**
   * Adds the advice to a proxy that lacks it.
   *
   * @param anySingleton whether a singleton gets it even if no decorator or pattern asks for it
   */
  void join(FinishedBean bean, boolean anySingleton) {
    Object object = bean.object();
    List<Advised> levels = ProxyLevels.of(object);
    if (levels.isEmpty()
        || object instanceof Decorated
        || ExistingProxies.obstacle(levels).isPresent()
        || advisor.interceptedClass(object).isPresent()) {
      return;
    }
    Class<?> type = existing.classOf(object);
    ProxyPolicy.Verdict verdict = policy.verdict(type);
    if (!policy.attaches() && !verdict.scan().hasDecorations()) {
      return;
    }
    if (verdict.wanted()
        || (anySingleton && verdict.named() && (verdict.weaves() || isSingleton(bean.name())))) {
      existing.join(levels.get(0), type);
      if (verdict.weaves()) {
        levels.get(levels.size() - 1).addAdvice(ProxyExit.INSTANCE);
      }
    }
  }

  /** None for a bean that settings cannot aim at. */
  List<BeanReach> of(FinishedBean bean, String name) {
    Optional<BeanReach> own = ofBean(bean, name);
    Optional<BeanReach> behind =
        own.filter(report -> report.scan().isInterfaceProxy())
            .flatMap(report -> ProxyReach.behindInterface(name, bean.object(), policy));
    return Stream.concat(own.stream(), behind.stream()).toList();
  }

  private Optional<BeanReach> ofBean(FinishedBean bean, String name) {
    Object object = bean.object();
    if (object instanceof Decorated) {
      return Optional.empty();
    }
    Optional<Class<?>> intercepted = advisor.interceptedClass(object);
    Class<?> type = intercepted.orElseGet(() -> existing.classOf(object));
    // A post-processor may have put a wrapper of its own around the object, or around its proxy.
    boolean replaced =
        !bean.original().isAssignableFrom(type)
            && !SpringProxy.class.isAssignableFrom(bean.original())
            && policy.verdict(bean.original()).matters();
    ProxyPolicy.Verdict verdict = policy.verdict(replaced ? bean.original() : type);
    if (!verdict.matters()) {
      return Optional.empty();
    }
    if (verdict.weaves()) {
      return Optional.of(
          Mocks.isStandIn(object)
              ? ProxyReach.mocked(name, verdict)
              : ProxyReach.woven(name, verdict, true));
    }
    if (replaced ? bean.facts().contains(FinishedBean.Fact.PROXIED) : intercepted.isPresent()) {
      return Optional.of(
          ProxyReach.intercepted(
              name, verdict, object, bean.facts().contains(FinishedBean.Fact.CIRCULAR)));
    }
    if (verdict.wanted() && (Mocks.isStandIn(object) || Mocks.isSpy(object))) {
      return Optional.of(ProxyReach.mocked(name, verdict));
    }
    return Optional.of(ProxyReach.missed(name, verdict, whyMissed(bean, name, verdict, replaced)));
  }

  /** For a bean that is not made yet. */
  BeanReach forecast(String name, String shownName, ProxyPolicy.Verdict verdict) {
    String plain = BeanFactoryUtils.transformedBeanName(name);
    if (beans.containsBeanDefinition(plain)
        && beans.getMergedBeanDefinition(plain) instanceof AbstractBeanDefinition definition
        && definition.isSynthetic()) {
      return ProxyReach.missed(
          shownName,
          verdict,
          "the bean '" + name + "' is marked synthetic, so Spring gives it no proxy");
    }
    return ProxyReach.forecast(shownName, verdict, policy.attaches() && isSingleton(name));
  }

  private String whyMissed(
      FinishedBean bean, String name, ProxyPolicy.Verdict verdict, boolean replaced) {
    if (!verdict.proxies()) {
      List<Advised> levels = ProxyLevels.of(bean.object());
      return levels.isEmpty()
          ? verdict.obstacle()
          : ExistingProxies.obstacle(levels).orElse(verdict.obstacle());
    }
    String cause;
    if (bean.facts().contains(FinishedBean.Fact.EARLY)) {
      cause = "it was created early, for a post-processor. Inject it there with @Lazy";
    } else if (replaced) {
      cause =
          "a post-processor wrapped it before it could get one. Give that post-processor a later"
              + " order";
    } else if (!beans.containsBeanDefinition(BeanFactoryUtils.transformedBeanName(bean.name()))) {
      cause =
          "it was registered as a finished object. Wrap it with Garnish.decorate, or declare it"
              + " with @Bean";
    } else if (isSingleton(bean.name())) {
      cause =
          "Spring gives none to an aspect, a post-processor, or a bean that one of them needs."
              + " Inject it there with @Lazy, or move the method to another bean";
    } else {
      cause =
          "Spring decides that once for each bean, and the first object of this one needed none."
              + " Give each class a bean of its own";
    }
    return "the bean '"
        + name
        + "' has no proxy: "
        + cause
        + (verdict.scan().isInterfaceProxy() ? "" : ProxyPolicy.WEAVE);
  }

  /** By its definition, since asking the bean factory could create a factory bean. */
  /** Whether its scope may keep its objects outside this JVM. */
  boolean mayBeStored(String name) {
    String plain = BeanFactoryUtils.transformedBeanName(name);
    return beans.containsBeanDefinition(plain)
        && !isSingleton(name)
        && !beans.getMergedBeanDefinition(plain).isPrototype();
  }

  private boolean isSingleton(String name) {
    String plain = BeanFactoryUtils.transformedBeanName(name);
    if (beans.containsBeanDefinition(plain)) {
      return beans.getMergedBeanDefinition(plain).isSingleton();
    }
    return beans.containsSingleton(plain);
  }
}
