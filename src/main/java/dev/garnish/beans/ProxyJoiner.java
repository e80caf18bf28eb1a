package dev.garnish.beans;

import dev.garnish.proxy.Decorated;
import dev.garnish.proxy.ExistingProxies;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.proxy.ProxyLevels;
import dev.garnish.weave.ProxyExit;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.aop.framework.Advised;

/** Decides whether Garnish's advice goes into a proxy that a bean has for other reasons. */
record ProxyJoiner(
    Definitions definitions,
    InterceptionPolicy policy,
    GarnishAdvisor advisor,
    ExistingProxies existing) {

  /**
   * For a bean that is decorated, a controller or named by a rule, whose layers are due at once.
   */
  void joinIfWanted(FinishedBean bean) {
    join(bean, ClassPlan::wanted);
  }

  /** Also for any other of the application's singletons, so that an operator can attach to it. */
  void joinIfAttachable(FinishedBean bean) {
    join(
        bean,
        plan ->
            plan.wanted()
                || plan.way() == Way.WOVEN
                || (plan.way() != Way.IGNORED && definitions.isSingleton(bean.name())));
  }

  private void join(FinishedBean bean, Predicate<ClassPlan> test) {
    Object object = bean.object();
    List<Advised> levels = ProxyLevels.of(object);
    if (levels.isEmpty()
        || object instanceof Decorated
        || ExistingProxies.obstacle(levels).isPresent()
        || advisor.interceptedClass(object).isPresent()) {
      return;
    }
    Class<?> type = existing.classOf(object);
    ClassPlan plan = policy.planFor(type);
    if ((policy.attaches() || plan.scan().hasDecorations()) && test.test(plan)) {
      existing.join(levels.get(0), type);
      if (plan.way() == Way.WOVEN) {
        levels.get(levels.size() - 1).addAdvice(ProxyExit.INSTANCE);
      }
    }
  }
}
