package dev.garnish.weave;

import dev.garnish.engine.MethodSite;
import dev.garnish.result.Suspension;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/**
 * A Spring proxy's last advice. The call has met its layers at the proxy, so this lets it into the
 * method without them.
 */
public enum ProxyExit implements MethodInterceptor {
  INSTANCE;

  @Override
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Object target = invocation.getThis();
    Method method = invocation.getMethod();
    WovenBeans.Adoption bean = target == null ? null : WovenBeans.adoptionOf(target);
    MethodSite site = bean == null ? null : bean.siteOf(method);
    if (site == null) {
      return invocation.proceed();
    }
    if (!KotlinDetector.isSuspendingFunction(method) || site.chain().isOff()) {
      return AdmittedCall.run(
          site, target, (self, arguments) -> invocation.proceed(), invocation.getArguments());
    }
    // Spring would call it only when its result is subscribed to, when the thread no longer knows
    // of this call.
    return Suspension.start(
        method,
        invocation.getArguments(),
        arguments ->
            AdmittedCall.run(site, target, (self, own) -> invoke(method, target, own), arguments));
  }

  private static @Nullable Object invoke(Method method, Object target, @Nullable Object[] arguments)
      throws Throwable {
    ReflectionUtils.makeAccessible(method);
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
