package dev.garnish.proxy;

import dev.garnish.engine.SiteIndex;
import java.io.Serializable;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.core.Ordered;

/**
 * Garnish's advice inside a proxy that Spring made for reasons of its own. It is told the bean's
 * class, because a repository's or an HTTP client's target does not say whose it is.
 */
final class JoinedAdvisor implements PointcutAdvisor, MethodInterceptor, Ordered, Serializable {
  private static final long serialVersionUID = 1L;

  private final Class<?> type;
  private final int order;
  private final ApplicationLink application;
  private final transient @Nullable GarnishAdvisor owner;
  private transient volatile @Nullable SiteIndex sites;

  JoinedAdvisor(Class<?> type, GarnishAdvisor owner, ApplicationLink application) {
    this.type = type;
    this.order = owner.getOrder();
    this.owner = owner;
    this.application = application;
  }

  static boolean isIn(Object proxy) {
    return proxy instanceof Advised advised
        && Stream.of(advised.getAdvisors()).anyMatch(JoinedAdvisor.class::isInstance);
  }

  Class<?> type() {
    return type;
  }

  boolean belongsTo(GarnishAdvisor advisor) {
    return advisor.equals(owner);
  }

  @Override
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    SiteIndex known = sites;
    if (known == null) {
      known =
          (owner != null ? owner : application.beans().getBean(GarnishAdvisor.class)).sitesOf(type);
      sites = known;
    }
    Object target = invocation.getThis();
    return known.run(
        invocation,
        target != null && type.isInstance(target)
            ? target
            : ((ProxyMethodInvocation) invocation).getProxy());
  }

  @Override
  public Pointcut getPointcut() {
    return Pointcut.TRUE;
  }

  @Override
  public Advice getAdvice() {
    return this;
  }

  @Override
  public int getOrder() {
    return order;
  }
}
