package dev.garnish.proxy;

import static java.util.Objects.requireNonNull;

import dev.garnish.engine.Engine;
import dev.garnish.engine.MethodSite;
import dev.garnish.engine.SiteIndex;
import dev.garnish.scan.ClassScans;
import dev.garnish.scan.ScannedMethod;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;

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

  private final ClassScans classes;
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

  /**
   * Creates the advisor.
   *
   * @param proxied picks the classes whose beans are to get a proxy
   * @param engine asked for at the first call, since advisors are created before other beans
   */
  public GarnishAdvisor(
      ClassScans classes, ClassFilter proxied, Supplier<Engine> engine, int order) {
    this.classes = classes;
    this.engine = SingletonSupplier.of(engine);
    this.order = order;
    this.pointcut =
        new StaticMethodMatcherPointcut() {
          @Override
          public boolean matches(Method method, Class<?> targetClass) {
            ScannedMethod scanned = classes.of(targetClass).find(method);
            return scanned != null && scanned.isSelectable() && scanned.absentType().isEmpty();
          }
        };
    pointcut.setClassFilter(proxied);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Object target = requireNonNull(invocation.getThis());
    Class<?> targetClass = target.getClass();
    Method method = invocation.getMethod();
    int bucket = System.identityHashCode(method) & (BUCKETS - 1);
    for (Binding known = bindings[bucket]; known != null; known = known.next) {
      if (known.method == method && known.targetClass == targetClass) {
        return known.site.chain().run(invocation, target);
      }
    }
    return bind(bucket, targetClass, method).chain().run(invocation, target);
  }

  /** Whether the object is a proxy with Garnish's advice. */
  public static boolean intercepts(Object object) {
    for (Advised level : ProxyLevels.of(object)) {
      for (Advisor advisor : level.getAdvisors()) {
        if (advisor instanceof GarnishAdvisor || advisor instanceof JoinedAdvisor) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the object is a proxy that is there for Garnish alone. */
  public static boolean isOnlyAdviceOf(Object object) {
    return intercepts(object)
        && ProxyLevels.of(object).stream()
            .flatMap(level -> Stream.of(level.getAdvisors()))
            .allMatch(
                advisor ->
                    advisor instanceof GarnishAdvisor || advisor instanceof SerializableProxies);
  }

  SiteIndex sitesOf(Class<?> objectClass) {
    return engine.get().sitesOf(classes.of(objectClass));
  }

  /** The class whose chains the bean's calls meet in this application, if they meet any. */
  public Optional<Class<?>> interceptedClass(Object bean) {
    for (Advised level : ProxyLevels.of(bean)) {
      for (Advisor advisor : level.getAdvisors()) {
        if (equals(advisor)) {
          return Optional.ofNullable(level.getTargetClass());
        }
        if (advisor instanceof JoinedAdvisor joined && joined.belongsTo(this)) {
          return Optional.of(joined.type());
        }
      }
    }
    return Optional.empty();
  }

  private MethodSite bind(int bucket, Class<?> targetClass, Method method) {
    MethodSite site = sitesOf(targetClass).find(method);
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
