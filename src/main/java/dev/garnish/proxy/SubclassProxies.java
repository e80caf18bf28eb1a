package dev.garnish.proxy;

import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * Asks for a subclass proxy of every bean that Garnish advises. An interface proxy would hide a
 * controller's mappings, and skip decorators on methods that no interface declares.
 */
public final class SubclassProxies implements MergedBeanDefinitionPostProcessor {
  private final ProxyPolicy policy;
  private final ConfigurableListableBeanFactory beans;

  public SubclassProxies(ProxyPolicy policy, ConfigurableListableBeanFactory beans) {
    this.policy = policy;
    this.beans = beans;
  }

  @Override
  public void postProcessMergedBeanDefinition(
      RootBeanDefinition definition, Class<?> type, String name) {
    askFor(type, name);
  }

  void askFor(Class<?> type, String name) {
    if (policy.proxies(type) && beans.containsBeanDefinition(name)) {
      // The auto-proxy creator reads the registered definition, not the merged one.
      beans
          .getBeanDefinition(name)
          .setAttribute(AutoProxyUtils.PRESERVE_TARGET_CLASS_ATTRIBUTE, true);
    }
  }
}
