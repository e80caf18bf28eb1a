package dev.garnish.beans;

import dev.garnish.scan.ClassScan;
import java.util.Set;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;

/**
 * A bean as those who ask for it get it, and what happened to it on the way.
 *
 * @param name with a leading {@code &} for a factory bean itself
 * @param original the class of the object before any post-processor had it
 */
record FinishedBean(String name, Object object, Class<?> original, Set<Fact> facts) {

  /** What cannot be seen from the object. */
  enum Fact {
    /** It was made before Spring's auto-proxy creator. */
    EARLY,
    /** It had Garnish's advice when the auto-proxy creator was done with it. */
    PROXIED,
    /**
     * Its proxy was made ahead of time for a circular reference, so post-processors saw the bare
     * object.
     */
    CIRCULAR
  }

  /**
   * Spring initialises a test's instance under such a name, and never gives it a proxy. One with
   * decorators is still reported.
   */
  static boolean isTestInstance(String name, ClassScan scan) {
    return name.endsWith(AutowireCapableBeanFactory.ORIGINAL_INSTANCE_SUFFIX)
        && !scan.hasDecorations();
  }

  static String nameOf(Object bean, String name) {
    return bean instanceof FactoryBean<?> ? BeanFactory.FACTORY_BEAN_PREFIX + name : name;
  }
}
