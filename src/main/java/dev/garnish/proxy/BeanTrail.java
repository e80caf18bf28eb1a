package dev.garnish.proxy;

import static java.util.Objects.requireNonNullElse;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.aop.framework.autoproxy.AbstractAutoProxyCreator;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;

/**
 * Follows each bean from its bare object to its finished form. It is the first post-processor of
 * all, so it also sees the beans that are made before any proxy can be.
 */
public final class BeanTrail implements BeanDefinitionRegistryPostProcessor {
  private final ThreadLocal<Map<String, Making>> makings = ThreadLocal.withInitial(HashMap::new);
  private final Queue<FinishedBean> early = new ConcurrentLinkedQueue<>();
  private volatile boolean proxying;

  private record Making(Class<?> original, Set<FinishedBean.Fact> facts) {
    Making(Object bare) {
      this(bare.getClass(), EnumSet.noneOf(FinishedBean.Fact.class));
    }
  }

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {}

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    beans.addBeanPostProcessor(
        new BeanPostProcessor() {
          @Override
          public Object postProcessBeforeInitialization(Object bean, String name) {
            makings.get().put(FinishedBean.nameOf(bean, name), new Making(bean));
            return bean;
          }

          /** A factory bean's product comes here without having been initialised. */
          @Override
          public Object postProcessAfterInitialization(Object bean, String name) {
            Making making =
                makings
                    .get()
                    .computeIfAbsent(FinishedBean.nameOf(bean, name), key -> new Making(bean));
            proxying =
                proxying
                    || ((AbstractBeanFactory) beans)
                        .getBeanPostProcessors().stream()
                            .anyMatch(AbstractAutoProxyCreator.class::isInstance);
            if (!proxying) {
              making.facts.add(FinishedBean.Fact.EARLY);
              early.add(finish(bean, name));
            }
            return bean;
          }
        });
  }

  /** Notes that a bean which this thread is making has got Garnish's advice. */
  void proxied(Object bean, String name) {
    Making making = makings.get().get(FinishedBean.nameOf(bean, name));
    if (making != null) {
      making.facts.add(FinishedBean.Fact.PROXIED);
    }
  }

  /** Ends the trail of a bean that this thread has made. */
  FinishedBean finish(Object bean, String name) {
    String key = FinishedBean.nameOf(bean, name);
    Map<String, Making> open = makings.get();
    Making making = requireNonNullElse(open.remove(key), new Making(bean));
    if (open.isEmpty()) {
      makings.remove();
    }
    return new FinishedBean(key, bean, making.original, making.facts);
  }

  /** Hands over the beans that were made too early for a proxy, once start-up has made all. */
  List<FinishedBean> takeEarly() {
    List<FinishedBean> taken = List.copyOf(early);
    early.clear();
    makings.remove();
    return taken;
  }
}
