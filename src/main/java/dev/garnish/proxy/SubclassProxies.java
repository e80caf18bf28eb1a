package dev.garnish.proxy;

import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Asks for a subclass proxy of a bean that Garnish advises. An interface proxy would hide a
 * controller's mappings, and skip decorators on methods that no interface declares.
 */
public final class SubclassProxies {
  private SubclassProxies() {}

  public static void askFor(String name, ConfigurableListableBeanFactory beans) {
    if (beans.containsBeanDefinition(name)) {
      // The auto-proxy creator reads the registered definition, not the merged one.
      beans
          .getBeanDefinition(name)
          .setAttribute(AutoProxyUtils.PRESERVE_TARGET_CLASS_ATTRIBUTE, true);
    }
  }
}
