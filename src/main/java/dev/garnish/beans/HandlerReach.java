package dev.garnish.beans;

import dev.garnish.engine.BeanReach;
import dev.garnish.engine.Reach;
import dev.garnish.engine.ReachStatus;
import dev.garnish.proxy.Decorated;
import dev.garnish.proxy.ExistingProxies;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.proxy.ProxyHazards;
import dev.garnish.scan.ClassScan;
import dev.garnish.settings.Names;
import dev.garnish.weave.Weaving;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Says what the layers of a controller without a proxy see, in a Spring MVC application. */
public final class HandlerReach {
  private final ConfigurableListableBeanFactory beans;
  private final Predicate<Class<?>> ownAdapter;

  /**
   * The predicate picks the controllers that another handler adapter than Spring MVC's own may
   * serve.
   */
  public HandlerReach(ConfigurableListableBeanFactory beans, Predicate<Class<?>> ownAdapter) {
    this.beans = beans;
    this.ownAdapter = ownAdapter;
  }

  /**
   * Whether Spring MVC must not run the controller's layers: its proxy or its woven code does, or
   * it is a mock.
   */
  public static boolean isLeftAlone(Object controller) {
    return controller instanceof Decorated
        || GarnishAdvisor.intercepts(controller)
        || Weaving.runsLayers(ExistingProxies.ultimateTarget(controller), null)
        || Mocks.isStandIn(controller);
  }

  BeanReach of(String name, ClassPlan plan, BooleanSupplier injected) {
    ClassScan scan = plan.scan();
    Optional<String> harm =
        ownAdapter.test(scan.objectClass())
            ? ProxyHazards.harm(scan).or(() -> ProxyHazards.hiddenAnnotation(scan))
            : Optional.empty();
    if (harm.isPresent()) {
      return BeanReach.of(
          name,
          scan,
          Reach.missed(
              "it is served by a handler adapter of its own, and "
                  + harm.get()
                  + ProxyHazards.WEAVE));
    }
    List<String> injectors =
        Stream.of(beans.getDependentBeans(name))
            .filter(other -> !isDeclaredBy(other, name))
            .toList();
    Map<Method, Reach> others = new HashMap<>();
    scan.selectable()
        .filter(method -> !method.handler())
        .forEach(
            method ->
                others.put(
                    method.method(),
                    new Reach(
                        injectors.isEmpty() && !ProxyHazards.isCalledOutsideRequests(method)
                            ? ReachStatus.HIDDEN
                            : ReachStatus.MISSED,
                        () -> "it is no handler, and " + plan.obstacle().get())));
    Reach requests =
        new Reach(
            ReachStatus.REQUESTS,
            () ->
                "its layers see requests only, %ssince %s"
                    .formatted(
                        injectors.isEmpty()
                            ? ""
                            : "and not calls from " + Names.some(injectors, 3) + ", ",
                        plan.obstacle().get()),
            () ->
                !injectors.isEmpty()
                    || injected.getAsBoolean()
                    || scan.selectable().anyMatch(ProxyHazards::isCalledOutsideRequests));
    return BeanReach.of(name, scan, requests).except(others);
  }

  /** A bean depends on the one whose {@code @Bean} method made it, without calling it. */
  private boolean isDeclaredBy(String bean, String factory) {
    return beans.containsBeanDefinition(bean)
        && factory.equals(beans.getBeanDefinition(bean).getFactoryBeanName());
  }
}
