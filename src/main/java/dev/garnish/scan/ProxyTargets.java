package dev.garnish.scan;

import org.jetbrains.annotations.ApiStatus;
import org.springframework.aop.framework.AopProxyUtils;

/** Looks beneath Spring's proxies. */
@ApiStatus.Internal
public final class ProxyTargets {
  private ProxyTargets() {}

  /** The object beneath any proxies that have a fixed target. */
  public static Object targetOf(Object bean) {
    Object target = AopProxyUtils.getSingletonTarget(bean);
    return target == null ? bean : targetOf(target);
  }
}
