package dev.garnish.builtin.timeout;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.util.ClassUtils;

/**
 * Hibernate writes most changes inside its commit, where neither Spring's timeout nor its callbacks
 * reach. So it is given the deadline itself. By reflection, since it is optional.
 */
final class HibernateDeadline {
  private static final String SESSION = "org.hibernate.engine.spi.SharedSessionContractImplementor";

  private static final String GETTER = "getEntityManager";

  private HibernateDeadline() {}

  static boolean holdsEntityManager(ResourceHolderSupport resource) {
    return ClassUtils.hasMethod(resource.getClass(), GETTER);
  }

  /**
   * Does nothing if the resource is not a Hibernate session's.
   *
   * @param left null to leave its statements' timeout alone
   * @param check runs between the last write and the commit, and throws to roll back
   */
  static void apply(ResourceHolderSupport resource, @Nullable Duration left, Runnable check) {
    Method getter = ClassUtils.getMethodIfAvailable(resource.getClass(), GETTER);
    try {
      Object entities = getter == null ? null : getter.invoke(resource);
      ClassLoader loader = entities == null ? null : entities.getClass().getClassLoader();
      if (entities == null || !ClassUtils.isPresent(SESSION, loader)) {
        return;
      }
      Class<?> sessionType = ClassUtils.forName(SESSION, loader);
      Object session =
          ClassUtils.forName("jakarta.persistence.EntityManager", loader)
              .getMethod("unwrap", Class.class)
              .invoke(entities, sessionType);
      Class<?> callback = ClassUtils.forName("jakarta.transaction.Synchronization", loader);
      callOn(
          sessionType.getMethod("getTransaction"),
          session,
          "registerSynchronization",
          callback,
          Proxy.newProxyInstance(loader, new Class<?>[] {callback}, new BeforeCompletion(check)));
      if (left != null) {
        // Hibernate rounds what is left down to whole seconds, and fails at zero.
        callOn(
            sessionType.getMethod("getJdbcCoordinator"),
            session,
            "setTransactionTimeOut",
            int.class,
            (int) left.toSeconds() + 2);
      }
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(HibernateDeadline.class)
          .debug("Could not give Hibernate the deadline", e);
    }
  }

  private static void callOn(
      Method getter, Object session, String name, Class<?> parameter, Object argument)
      throws ReflectiveOperationException {
    getter.getReturnType().getMethod(name, parameter).invoke(getter.invoke(session), argument);
  }

  private record BeforeCompletion(Runnable check) implements InvocationHandler {
    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments)
        throws ReflectiveOperationException {
      if (method.getName().equals("beforeCompletion")) {
        check.run();
      }
      return method.getDeclaringClass() == Object.class ? method.invoke(this, arguments) : null;
    }
  }
}
