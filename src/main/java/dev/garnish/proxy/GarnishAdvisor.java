package dev.garnish.proxy;

import static java.util.Objects.requireNonNull;

import dev.garnish.engine.Engine;
import dev.garnish.engine.MethodSite;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ScannedMethod;
import java.lang.reflect.Method;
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

  private static final int BUCKETS = 4096;

  /**
   * A full bucket starts afresh, so that a caller with ever new {@code Method} copies leaks none.
   */
  private static final int MAX_DEPTH = 8;

  private final Supplier<Engine> engine;
  private final int order;
  private final StaticMethodMatcherPointcut pointcut;

  /**
   * Spring AOP tells an interceptor only the method and the target, so one read must lead from them
   * to the chain. A proxy always passes the same {@code Method} object, which is therefore hashed
   * by identity. A write that loses a race is simply made again.
   */
  private final @Nullable Binding[] bindings = new Binding[BUCKETS];

  private record Binding(
      Method method, Class<?> targetClass, MethodSite site, @Nullable Binding next, int depth) {}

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
  @SuppressWarnings("ReferenceEquality")
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Class<?> targetClass = requireNonNull(invocation.getThis()).getClass();
    Method method = invocation.getMethod();
    int bucket = System.identityHashCode(method) & (BUCKETS - 1);
    for (Binding known = bindings[bucket]; known != null; known = known.next) {
      if (known.method == method && known.targetClass == targetClass) {
        return known.site.chain().run(invocation);
      }
    }
    return bind(bucket, targetClass, method).chain().run(invocation);
  }

  private MethodSite bind(int bucket, Class<?> targetClass, Method method) {
    MethodSite site = engine.get().sitesOf(targetClass).find(method);
    if (site == null) {
      throw new IllegalStateException("No chain for " + method + " on " + targetClass.getName());
    }
    Binding first = bindings[bucket];
    bindings[bucket] =
        first == null || first.depth == MAX_DEPTH
            ? new Binding(method, targetClass, site, null, 1)
            : new Binding(method, targetClass, site, first, first.depth + 1);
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
