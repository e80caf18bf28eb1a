package dev.garnish.beans;

import dev.garnish.proxy.Decorated;
import dev.garnish.proxy.ExistingProxies;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.proxy.ProxyHazards;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ClassScans;
import dev.garnish.scan.ProxyTargets;
import dev.garnish.weave.Weaving;
import dev.garnish.web.Controllers;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.support.AopUtils;

/** Tells Spring MVC's way in about the other two. */
public final class ControllerProxies implements Controllers {
  private final ExistingProxies existing;
  private final ClassScans classes;
  private final Map<Class<?>, Optional<String>> hazards = new ConcurrentHashMap<>();

  public ControllerProxies(ExistingProxies existing, ClassScans classes) {
    this.existing = existing;
    this.classes = classes;
  }

  @Override
  public Class<?> classOf(Object controller) {
    return existing.classOf(controller);
  }

  @Override
  public boolean isLeftAlone(Object controller) {
    return controller instanceof Decorated
        || GarnishAdvisor.intercepts(controller)
        || Weaving.runsLayers(ProxyTargets.targetOf(controller), null)
        || Mocks.isStandIn(controller);
  }

  @Override
  public boolean isOwnProxy(Object controller) {
    return AopUtils.isCglibProxy(controller) && GarnishAdvisor.isOnlyAdviceOf(controller);
  }

  @Override
  public Optional<String> whyNoProxy(Class<?> type) {
    return hazards.computeIfAbsent(type, key -> findHazard(classes.of(key)));
  }

  /** A decorator in the source asks for a proxy, whatever that changes. */
  private static Optional<String> findHazard(ClassScan scan) {
    return scan.hasDecorations()
        ? Optional.empty()
        : ProxyHazards.harm(scan).or(() -> ProxyHazards.hiddenAnnotation(scan));
  }
}
