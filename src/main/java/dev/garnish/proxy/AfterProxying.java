package dev.garnish.proxy;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.Ordered;

/**
 * Comes right after Spring's auto-proxy creator, and undoes what that does to a bean that was a
 * proxy already.
 */
public final class AfterProxying implements BeanPostProcessor, Ordered {
  private final BeanTrail trail;
  private final ExistingProxies existing;

  public AfterProxying(BeanTrail trail, ExistingProxies existing) {
    this.trail = trail;
    this.existing = existing;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!GarnishAdvisor.intercepts(bean)) {
      return bean;
    }
    trail.proxied(bean, name);
    Advised outer = (Advised) bean;
    Object inner = AopProxyUtils.getSingletonTarget(bean);
    if (inner == null || !AopUtils.isAopProxy(inner) || outer.isFrozen()) {
      return bean;
    }
    if (GarnishAdvisor.intercepts(inner)) {
      // It is another bean's proxy under a second name, and must not run its layers twice.
      Stream.of(outer.getAdvisors())
          .filter(GarnishAdvisor.class::isInstance)
          .forEach(outer::removeAdvisor);
      return bean;
    }
    // A repository's default methods call its own proxy, and would go around one outside it.
    List<Advised> levels = ProxyLevels.of(inner);
    if (outer.getAdvisorCount() == 1
        && AopUtils.isJdkDynamicProxy(inner)
        && !levels.isEmpty()
        && ExistingProxies.obstacle(levels).isEmpty()) {
      existing.join(levels.get(0), inner.getClass());
      return inner;
    }
    return bean;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE + 1;
  }
}
