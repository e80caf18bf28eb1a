package dev.garnish.engine;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.Ordered;

/** The one aspect: it hands each call to the method's prebuilt chain. */
public final class GarnishAdvisor implements PointcutAdvisor, MethodInterceptor, Ordered {

  /**
   * Inside Spring Security's method checks, which end at 600, and outside {@code @Transactional}
   * and {@code @Cacheable}, which take the lowest precedence.
   */
  public static final int DEFAULT_ORDER = 1000;

  private final Supplier<Engine> engine;
  private final int order;
  private final StaticMethodMatcherPointcut pointcut;

  /** Spring AOP tells an interceptor the method and target, so one read finds the chain. */
  private final Map<Method, Binding> bindings = new ConcurrentHashMap<>();

  /** A list, because several classes can inherit one method. */
  private record Binding(Class<?> targetClass, Site site, @Nullable Binding next) {}

  /** The engine is asked for at the first call, since advisors are created before other beans. */
  public GarnishAdvisor(ProxyPolicy policy, Supplier<Engine> engine, int order) {
    this.engine = engine;
    this.order = order;
    this.pointcut =
        new StaticMethodMatcherPointcut() {
          @Override
          public boolean matches(Method method, Class<?> targetClass) {
            ClassScan scan = policy.verdict(targetClass).scan();
            ScannedMethod scanned = scan == null ? null : scan.find(method);
            return scanned != null && scanned.isSelectable();
          }
        };
    pointcut.setClassFilter(policy::proxies);
  }

  @Override
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Class<?> targetClass = requireNonNull(invocation.getThis()).getClass();
    Method method = invocation.getMethod();
    for (Binding known = bindings.get(method); known != null; known = known.next) {
      if (known.targetClass == targetClass) {
        return known.site.chain().run(invocation);
      }
    }
    return bind(targetClass, method).chain().run(invocation);
  }

  private Site bind(Class<?> targetClass, Method method) {
    Site site = engine.get().sitesOf(targetClass).find(method);
    if (site == null) {
      throw new IllegalStateException("No chain for " + method + " on " + targetClass.getName());
    }
    bindings.compute(method, (key, others) -> new Binding(targetClass, site, others));
    return site;
  }

  @Override
  public Pointcut getPointcut() {
    return pointcut;
  }

  @Override
  public Advice getAdvice() {
    return this;
  }

  @Override
  public int getOrder() {
    return order;
  }
}
