package dev.garnish.proxy;

import java.util.ArrayList;
import java.util.List;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;

/** Looks through Spring proxies that wrap one another. */
public final class ProxyLevels {
  private ProxyLevels() {}

  /** The outermost first; none if the bean is no Spring proxy. */
  public static List<Advised> of(Object bean) {
    List<Advised> levels = new ArrayList<>();
    for (Object level = bean;
        level instanceof Advised proxy && AopUtils.isAopProxy(level);
        level = AopProxyUtils.getSingletonTarget(level)) {
      levels.add(proxy);
    }
    return levels;
  }
}
