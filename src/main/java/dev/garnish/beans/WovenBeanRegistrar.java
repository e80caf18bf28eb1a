package dev.garnish.beans;

import dev.garnish.proxy.Decorated;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.weave.Weaving;
import java.io.Serializable;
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
import org.springframework.util.ClassUtils;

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
  private final Set<Class<?>> destroyable = ConcurrentHashMap.newKeySet();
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
      if (plan.way() == Way.WOVEN
          && !FinishedBean.isTestInstance(name, plan.scan())
          && !Mocks.isStandIn(object)) {
        if (startingUp
            && plan.wanted()
            && !wovenAhead.contains(plan.scan().objectClass())
            && !policy.decoratedFromTheStart(plan.scan()).isEmpty()) {
          weaveAhead(List.of(plan.scan().objectClass()));
        }
        if (!destroyMethodsOf(plan, name).isEmpty()) {
          destroyable.add(plan.scan().objectClass());
        }
        weaving.adopt(object, plan.scan(), Mocks.relayOf(object));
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

  /** Only if it has a destroy method anyway, since a session would have to store the callback. */
  boolean needsDestruction(Object bean) {
    return destroyable.contains(ClassUtils.getUserClass(bean));
  }

  void noteDestruction(Object bean, String name) {
    weaving.beginDestruction(bean, destroyMethodsOf(policy.planFor(bean.getClass()), name));
  }

  private Set<String> destroyMethodsOf(ClassPlan plan, String name) {
    return DestroyMethods.of(plan.scan(), definitions.find(name).orElse(null));
  }

  /** Before the first singleton's constructor, which may call another bean's static method. */
  void weaveDeclaredClasses() {
    if (!surveyed.get() && beans.isConfigurationFrozen() && !surveyed.getAndSet(true)) {
      weaveAhead(
          Stream.of(beans.getBeanDefinitionNames())
              .<Class<?>>map(name -> beans.getType(name, false))
              .filter(Objects::nonNull)
              .toList());
    }
  }

  /** From now on the engine says what is to be woven. */
  void endStartUp() {
    startingUp = false;
  }

  /** Many at once, since each visit to the JVM stops every thread. */
  private void weaveAhead(List<Class<?>> types) {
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
