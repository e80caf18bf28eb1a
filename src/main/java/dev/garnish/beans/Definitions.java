package dev.garnish.beans;

import dev.garnish.scan.ClassScans;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;

/** Reads a bean's definition, since asking the bean factory itself could create a factory bean. */
final class Definitions {
  private final ConfigurableListableBeanFactory beans;
  private volatile @Nullable InjectedTypes injected;

  Definitions(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  /** Whether any bean is declared to get one of this class. */
  boolean isInjected(Class<?> type, ClassScans classes) {
    InjectedTypes known = injected;
    if (known == null) {
      known = new InjectedTypes(beans, classes);
      injected = known;
    }
    return known.include(type);
  }

  boolean isServedByMvc() {
    return beans.containsBeanDefinition("garnishHandlerLayers");
  }

  boolean isInSession(String name) {
    return find(name).filter(definition -> "session".equals(definition.getScope())).isPresent();
  }

  /** Empty for an object that was registered finished, or that the container only initialised. */
  Optional<BeanDefinition> find(String name) {
    String plain = BeanFactoryUtils.transformedBeanName(name);
    return beans.containsBeanDefinition(plain)
        ? Optional.of(beans.getMergedBeanDefinition(plain))
        : Optional.empty();
  }

  boolean isSingleton(String name) {
    return find(name)
        .map(BeanDefinition::isSingleton)
        .orElseGet(() -> beans.containsSingleton(BeanFactoryUtils.transformedBeanName(name)));
  }

  /** Whether its scope may keep its objects outside this JVM. */
  boolean mayBeStored(String name) {
    return find(name)
        .filter(definition -> !definition.isSingleton() && !definition.isPrototype())
        .isPresent();
  }

  boolean isSynthetic(String name) {
    return find(name).orElse(null) instanceof AbstractBeanDefinition definition
        && definition.isSynthetic();
  }
}
