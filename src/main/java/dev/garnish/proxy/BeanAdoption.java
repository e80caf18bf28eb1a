package dev.garnish.proxy;

import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.weave.Weaving;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;

/**
 * With {@code garnish.weaving}, tells the weaver which objects are this context's beans. One counts
 * from the end of its initialisation to the start of its destruction, which is when a proxy would
 * be around it.
 */
public final class BeanAdoption implements BeanDefinitionRegistryPostProcessor {
  private final ConfigurableListableBeanFactory beans;
  private final ProxyPolicy policy;
  private final Weaving weaving;
  private final Set<Class<?>> wovenAhead = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean surveyed = new AtomicBoolean();
  private volatile boolean startingUp = true;

  public BeanAdoption(ConfigurableListableBeanFactory beans, ProxyPolicy policy, Weaving weaving) {
    this.beans = beans;
    this.policy = policy;
    this.weaving = weaving;
  }

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {}

  /**
   * Ahead of all other post-processors, so that it sees the beans that they need, and each bean
   * before they wrap it.
   */
  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory factory) {
    factory.addBeanPostProcessor(
        new DestructionAwareBeanPostProcessor() {
          @Override
          public Object postProcessAfterInitialization(Object bean, String name) {
            adopt(bean, name);
            return bean;
          }

          @Override
          public boolean requiresDestruction(Object bean) {
            return policy.verdict(bean.getClass()).weaves();
          }

          @Override
          public void postProcessBeforeDestruction(Object bean, String name) {
            weaving.release(bean, name);
          }
        });
  }

  /**
   * Takes the object, and any that it is a proxy of. A proxy counts too, since a final method runs
   * on it.
   */
  void adopt(Object bean, String name) {
    for (Object object = bean;
        object != null && !(object instanceof Decorated);
        object = AopProxyUtils.getSingletonTarget(object)) {
      ProxyPolicy.Verdict verdict = policy.verdict(object.getClass());
      if (verdict.weaves() && !Mocks.isStandIn(object)) {
        if (startingUp
            && verdict.wanted()
            && !wovenAhead.contains(verdict.scan().objectClass())
            && !policy.decoratedFromTheStart(verdict.scan()).isEmpty()) {
          weaveAhead(verdict.scan().objectClass());
        }
        weaving.adopt(object, name, verdict.scan(), Mocks.isSpy(object));
      }
    }
  }

  /** For a bean of a scope that may be stored. */
  void adoptAll(ProxyPolicy.Verdict verdict) {
    if (verdict.weaves() && Serializable.class.isAssignableFrom(verdict.scan().objectClass())) {
      weaving.adoptAll(verdict.scan());
    }
  }

  /** From now on the engine says what is to be woven. */
  void startUpIsOver() {
    startingUp = false;
  }

  /**
   * The first time, with all the classes that the definitions name, since each visit to the JVM
   * stops every thread.
   */
  private void weaveAhead(Class<?> type) {
    List<Class<?>> types = new ArrayList<>(List.of(type));
    if (beans.isConfigurationFrozen() && !surveyed.getAndSet(true)) {
      Stream.of(beans.getBeanDefinitionNames())
          .map(name -> beans.getType(name, false))
          .filter(Objects::nonNull)
          .forEach(types::add);
    }
    Map<ClassScan, List<ScannedMethod>> methods = new HashMap<>();
    for (Class<?> one : types) {
      ProxyPolicy.Verdict verdict = policy.verdict(one);
      if (verdict.weaves()
          && verdict.wanted()
          && !one.isInterface()
          && wovenAhead.add(verdict.scan().objectClass())) {
        methods.put(verdict.scan(), policy.decoratedFromTheStart(verdict.scan()));
      }
    }
    weaving.weaveAhead(methods);
  }
}
