package dev.garnish.proxy;

import dev.garnish.scan.ClassScan;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.aop.framework.Advised;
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
  private final ProxyPolicy policy;
  private final GarnishAdvisor advisor;
  private final ApplicationLink application;

  public ExistingProxies(
      ConfigurableListableBeanFactory beans,
      ProxyPolicy policy,
      GarnishAdvisor advisor,
      SerializableProxies serializable) {
    this.beans = beans;
    this.policy = policy;
    this.advisor = advisor;
    this.application = serializable.application();
  }

  /**
   * The class that settings know a bean by: its target's, or for a repository its interface's
   * proxy.
   */
  Class<?> classOf(Object bean) {
    List<Advised> levels = ProxyLevels.of(bean);
    Class<?> target = levels.isEmpty() ? null : levels.get(levels.size() - 1).getTargetClass();
    ClassScan outer = policy.scan(bean.getClass());
    boolean implementsIt =
        target != null
            && !Modifier.isAbstract(target.getModifiers())
            && (outer.isLibrary() || outer.type().isAssignableFrom(target));
    return target != null && implementsIt ? ClassUtils.getUserClass(target) : outer.objectClass();
  }

  /** Why the bean's proxy cannot take the advice. */
  static Optional<String> obstacle(List<Advised> levels) {
    if (levels.stream().anyMatch(Advised::isFrozen)) {
      return Optional.of("its proxy is frozen");
    }
    // Such a target may be a bean with a proxy of its own, and a call would meet its layers twice.
    return levels.stream().allMatch(level -> level.getTargetSource().isStatic())
        ? Optional.empty()
        : Optional.of("its proxy looks up a target for each call");
  }

  /** Puts the advice where it would be had the bean been decorated in source. */
  void join(Advised proxy, Class<?> type) {
    Advisor[] present = proxy.getAdvisors();
    int position = 0;
    while (position < present.length && goesOutside(present[position])) {
      position++;
    }
    proxy.addAdvisor(position, new JoinedAdvisor(type, advisor, application));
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
