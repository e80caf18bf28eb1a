package dev.garnish.proxy;

import static java.util.stream.Collectors.joining;

import dev.garnish.scan.ClassScan;
import dev.garnish.scan.DecorationException;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Looks over every bean without creating one, and checks that the decorated ones have a proxy. */
public final class BeanSurvey {
  private final Map<String, Class<?>> types = new LinkedHashMap<>();
  private final Map<String, Class<?>> decorated = new LinkedHashMap<>();

  public BeanSurvey(ConfigurableListableBeanFactory beans, ProxyPolicy policy) {
    Set<String> problems = new LinkedHashSet<>();
    for (String name : beans.getBeanNamesForType(Object.class, true, false)) {
      Object instance =
          name.startsWith(BeanFactory.FACTORY_BEAN_PREFIX) ? null : instance(beans, name);
      Class<?> type = instance == null ? beans.getType(name, false) : targetClass(instance);
      if (type == null
          || Modifier.isAbstract(type.getModifiers())
          || ScopedProxyUtils.isScopedTarget(name)
          || instance instanceof Decorated) {
        continue;
      }
      try {
        ProxyPolicy.Verdict verdict = policy.verdict(type);
        types.put(name, type);
        ClassScan scan = verdict.scan();
        if (scan != null && verdict.decorated()) {
          decorated.put(name, type);
          if (instance != null && !isAdvised(instance) && !isMock(instance)) {
            problems.add(unproxied(name, scan));
          }
        }
      } catch (DecorationException e) {
        problems.add(String.valueOf(e.getMessage()));
      }
    }
    DecorationException.throwIfAny(problems);
  }

  /** Classes by bean name. */
  public Map<String, Class<?>> decorated() {
    return decorated;
  }

  public Collection<Class<?>> types() {
    return types.values();
  }

  /** The bean, if it exists. An interface's proxy is asked of its factory, which has made it. */
  private static @Nullable Object instance(ConfigurableListableBeanFactory beans, String name) {
    Object singleton = beans.getSingleton(name);
    if (!(singleton instanceof FactoryBean<?> factory)) {
      return singleton;
    }
    Class<?> product = factory.getObjectType();
    boolean wanted =
        product != null
            && product.isInterface()
            && factory.isSingleton()
            && ClassScan.hasDecorations(product)
            && !(factory instanceof AopInfrastructureBean);
    return wanted ? beans.getBean(name) : null;
  }

  /** The class that Garnish's advisor sees, or would. */
  private static Class<?> targetClass(Object bean) {
    for (Object level = bean;
        level instanceof Advised proxy;
        level = AopProxyUtils.getSingletonTarget(level)) {
      if (hasAdvisor(proxy) && proxy.getTargetClass() != null) {
        return ClassUtils.getUserClass(proxy.getTargetClass());
      }
    }
    return ClassUtils.getUserClass(bean);
  }

  private static boolean isAdvised(Object bean) {
    return bean instanceof Advised proxy
        && (hasAdvisor(proxy)
            || Optional.ofNullable(AopProxyUtils.getSingletonTarget(bean))
                .filter(BeanSurvey::isAdvised)
                .isPresent());
  }

  public static boolean hasAdvisor(Advised proxy) {
    return Stream.of(proxy.getAdvisors()).anyMatch(GarnishAdvisor.class::isInstance);
  }

  /** A test's mock stands in for the whole bean, decorators included. */
  private static boolean isMock(Object bean) {
    try {
      Object details =
          ClassUtils.forName("org.mockito.Mockito", null)
              .getMethod("mockingDetails", Object.class)
              .invoke(null, bean);
      return Objects.equals(details.getClass().getMethod("isMock").invoke(details), true);
    } catch (ReflectiveOperationException | LinkageError e) {
      return false;
    }
  }

  private static String unproxied(String name, ClassScan scan) {
    String methods =
        scan.methods().stream()
            .filter(method -> !scan.written(method).isEmpty())
            .map(scan::id)
            .sorted()
            .collect(joining(", "));
    return ("%s: decorators cannot run, because the bean '%s' has no proxy. It is an aspect or a"
            + " post-processor, was created early for one, or was registered as a finished object."
            + " Inject it there with @Lazy, or wrap it with Garnish.decorate.")
        .formatted(methods, name);
  }
}
