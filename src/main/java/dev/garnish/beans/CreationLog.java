package dev.garnish.beans;

import static java.util.Objects.requireNonNullElse;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.aop.framework.autoproxy.AbstractAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;

/**
 * Notes what happens to each bean while Spring creates it, which the finished bean does not show.
 */
public final class CreationLog {
  private final ConfigurableListableBeanFactory beans;
  private final ThreadLocal<Map<String, Notes>> inCreation = ThreadLocal.withInitial(HashMap::new);
  private final Map<String, Object> earlyReferences = new ConcurrentHashMap<>();
  private final Queue<FinishedBean> beforeProxying = new ConcurrentLinkedQueue<>();
  private volatile boolean proxying;

  private record Notes(Class<?> original, Set<FinishedBean.Fact> facts) {
    Notes(Object bare) {
      this(bare.getClass(), EnumSet.noneOf(FinishedBean.Fact.class));
    }
  }

  public CreationLog(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  void noteBare(Object bean, String name) {
    inCreation.get().put(FinishedBean.nameOf(bean, name), new Notes(bean));
  }

  /** A factory bean's product comes here without having been noted as bare. */
  void noteInitialized(Object bean, String name) {
    Notes notes =
        inCreation.get().computeIfAbsent(FinishedBean.nameOf(bean, name), key -> new Notes(bean));
    proxying =
        proxying
            || ((AbstractBeanFactory) beans)
                .getBeanPostProcessors().stream()
                    .anyMatch(AbstractAutoProxyCreator.class::isInstance);
    if (!proxying) {
      notes.facts.add(FinishedBean.Fact.EARLY);
      beforeProxying.add(finish(bean, name));
    }
  }

  /** Notes that the bean has got Garnish's advice. */
  void noteProxied(Object bean, String name) {
    Notes notes = inCreation.get().get(FinishedBean.nameOf(bean, name));
    if (notes != null) {
      notes.facts.add(FinishedBean.Fact.PROXIED);
    }
  }

  /** In a circular reference, this is what other beans get, and what Spring will register. */
  void noteEarlyReference(Object reference, String name) {
    earlyReferences.put(name, reference);
  }

  /** A failed attempt to create the bean may have left one behind. */
  void forgetEarlyReference(String name) {
    earlyReferences.remove(name);
  }

  FinishedBean finish(Object bean, String name) {
    Object exposed = requireNonNullElse(earlyReferences.remove(name), bean);
    String key = FinishedBean.nameOf(exposed, name);
    Map<String, Notes> open = inCreation.get();
    Notes notes = requireNonNullElse(open.remove(key), new Notes(exposed));
    if (open.isEmpty()) {
      inCreation.remove();
    }
    if (!AopUtils.isAopProxy(bean) && AopUtils.isAopProxy(exposed)) {
      notes.facts.add(FinishedBean.Fact.CIRCULAR);
    }
    return new FinishedBean(key, exposed, notes.original, notes.facts);
  }

  /**
   * Hands over the beans that were created before the auto-proxy creator, once start-up is over.
   */
  List<FinishedBean> takeUnproxied() {
    List<FinishedBean> taken = List.copyOf(beforeProxying);
    beforeProxying.clear();
    inCreation.remove();
    return taken;
  }
}
