package dev.garnish.beans;

import dev.garnish.proxy.Decorated;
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
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * With {@code garnish.weaving}, tells the weaver which objects are this context's beans. One counts
 * from the end of its initialisation, which is when a proxy would be put around it.
 */
public final class WovenBeanRegistrar {
  private final ConfigurableListableBeanFactory beans;
  private final Definitions definitions;
  private final InterceptionPolicy policy;
  private final Weaving weaving;
  private final Set<Class<?>> wovenAhead = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean surveyed = new AtomicBoolean();
  private volatile boolean startingUp = true;

  public WovenBeanRegistrar(
      ConfigurableListableBeanFactory beans, InterceptionPolicy policy, Weaving weaving) {
    this.beans = beans;
    this.definitions = new Definitions(beans);
    this.policy = policy;
    this.weaving = weaving;
  }

  /**
   * Registers the object, and any that it is a proxy of. A proxy counts too, since a final method
   * runs on it.
   */
  void register(Object bean, String name) {
    for (Object object = bean;
        object != null && !(object instanceof Decorated);
        object = AopProxyUtils.getSingletonTarget(object)) {
      ClassPlan plan = policy.planFor(object.getClass());
      if (plan.way() == Way.WOVEN && !Mocks.isStandIn(object)) {
        if (startingUp
            && plan.wanted()
            && !wovenAhead.contains(plan.scan().objectClass())
            && !policy.decoratedFromTheStart(plan.scan()).isEmpty()) {
          weaveAhead(plan.scan().objectClass());
        }
        weaving.adopt(object, name, plan.scan(), Mocks.relayOf(object));
      }
    }
  }

  void registerFinished(FinishedBean bean) {
    if (!(bean.object() instanceof ScopedObject)) {
      register(bean.object(), bean.name());
      registerStoredObjects(bean.name(), policy.planFor(bean.original()));
    }
  }

  /** An object that is read back from a stored session never passes a post-processor. */
  void registerStoredObjects(String name, ClassPlan plan) {
    if (plan.way() == Way.WOVEN
        && Serializable.class.isAssignableFrom(plan.scan().objectClass())
        && definitions.mayBeStored(name)) {
      weaving.adoptAll(plan.scan());
    }
  }

  boolean needsDestruction(Object bean) {
    return policy.planFor(bean.getClass()).way() == Way.WOVEN;
  }

  void noteDestruction(Object bean, String name) {
    weaving.release(bean, name);
  }

  /** From now on the engine says what is to be woven. */
  void endStartUp() {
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
      ClassPlan plan = policy.planFor(one);
      if (plan.way() == Way.WOVEN
          && plan.wanted()
          && !one.isInterface()
          && wovenAhead.add(plan.scan().objectClass())) {
        methods.put(plan.scan(), policy.decoratedFromTheStart(plan.scan()));
      }
    }
    weaving.weaveAhead(methods);
  }
}
