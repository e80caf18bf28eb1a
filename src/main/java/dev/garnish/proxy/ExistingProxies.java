package dev.garnish.proxy;

import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ClassScans;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.util.ClassUtils;

/**
 * Adds Garnish's advice to a proxy that a bean has already, so that no proxy class is made for it.
 */
public final class ExistingProxies {
  private final ConfigurableListableBeanFactory beans;
  private final ClassScans classes;
  private final GarnishAdvisor advisor;
  private final ApplicationLink application;

  public ExistingProxies(
      ConfigurableListableBeanFactory beans,
      ClassScans classes,
      GarnishAdvisor advisor,
      SerializableProxies serializable) {
    this.beans = beans;
    this.classes = classes;
    this.advisor = advisor;
    this.application = serializable.application();
  }

  /**
   * The class that settings know a bean by: its target's, or for a repository its interface's
   * proxy.
   */
  public Class<?> classOf(Object bean) {
    Optional<Class<?>> intercepted = advisor.interceptedClass(bean);
    if (intercepted.isPresent()) {
      return ClassUtils.getUserClass(intercepted.get());
    }
    List<Advised> levels = ProxyLevels.of(bean);
    Class<?> target = levels.isEmpty() ? null : levels.get(levels.size() - 1).getTargetClass();
    ClassScan outer = classes.of(bean.getClass());
    boolean implementsIt =
        target != null
            && !Modifier.isAbstract(target.getModifiers())
            && (outer.isLibrary() || outer.type().isAssignableFrom(target));
    return target != null && implementsIt ? ClassUtils.getUserClass(target) : outer.objectClass();
  }

  /** Why the bean's proxy cannot take the advice. */
  public static Optional<String> obstacle(List<Advised> levels) {
    if (levels.stream().anyMatch(Advised::isFrozen)) {
      return Optional.of("its proxy is frozen");
    }
    // Such a target may be a bean with a proxy of its own, and a call would meet its layers twice.
    return levels.stream().allMatch(level -> level.getTargetSource().isStatic())
        ? Optional.empty()
        : Optional.of("its proxy looks up a target for each call");
  }

  /** Puts the advice where it would be had the bean been decorated in source. */
  public void join(Advised proxy, Class<?> type) {
    Advisor[] present = proxy.getAdvisors();
    int position = 0;
    while (position < present.length && goesOutside(present[position])) {
      position++;
    }
    proxy.addAdvisor(position, new JoinedAdvisor(type, advisor, application));
  }

  /**
   * Undoes what the auto-proxy creator does to a bean that was a proxy already.
   *
   * @param woven whether the object beneath all the proxies runs its layers itself
   * @return the proxy that is to be the bean
   */
  public Object mergeWithInner(Advised outer, boolean woven) {
    Object inner = AopProxyUtils.getSingletonTarget(outer);
    if (inner == null || !AopUtils.isAopProxy(inner) || outer.isFrozen()) {
      return outer;
    }
    if (woven || GarnishAdvisor.intercepts(inner)) {
      removeAdvice(outer);
      return woven && outer.getAdvisorCount() == 0 ? inner : outer;
    }
    // A repository's default methods call its own proxy, and would go around one outside it.
    List<Advised> levels = ProxyLevels.of(inner);
    if (outer.getAdvisorCount() == 1
        && AopUtils.isJdkDynamicProxy(inner)
        && !levels.isEmpty()
        && obstacle(levels).isEmpty()) {
      join(levels.get(0), inner.getClass());
      return inner;
    }
    return outer;
  }

  /**
   * Leaves Garnish's advice in the innermost proxy that has it. A second auto-proxy creator adds it
   * again, as does Spring's own to a bean that has a second name.
   */
  public static void removeRepeatedAdvice(Object bean) {
    for (Advised level : ProxyLevels.of(bean)) {
      Object inner = AopProxyUtils.getSingletonTarget(level);
      if (inner != null && !level.isFrozen() && GarnishAdvisor.intercepts(inner)) {
        removeAdvice(level);
      }
    }
  }

  private static void removeAdvice(Advised proxy) {
    Stream.of(proxy.getAdvisors())
        .filter(GarnishAdvisor.class::isInstance)
        .forEach(proxy::removeAdvisor);
  }

  /**
   * The auto-proxy creator sorts by order. Post-processors such as {@code @Async}'s put theirs
   * first or last.
   */
  private boolean goesOutside(Advisor other) {
    for (BeanPostProcessor processor : ((AbstractBeanFactory) beans).getBeanPostProcessors()) {
      if (processor instanceof AbstractAdvisingBeanPostProcessor) {
        DirectFieldAccessor protectedFields = new DirectFieldAccessor(processor);
        if (other.equals(protectedFields.getPropertyValue("advisor"))) {
          return Objects.equals(protectedFields.getPropertyValue("beforeExistingAdvisors"), true);
        }
      }
    }
    return AnnotationAwareOrderComparator.INSTANCE.compare(other, advisor) < 0;
  }
}
