package dev.garnish.proxy;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamException;
import java.io.OutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.IntroductionAdvisor;
import org.springframework.aop.IntroductionInterceptor;
import org.springframework.aop.framework.ProxyProcessorSupport;
import org.springframework.aop.framework.autoproxy.ProxyCreationContext;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.core.Ordered;

/**
 * Lets a serializable bean, such as a session's, be stored with its proxy. The proxy's class does
 * not exist after a restart, so the bare object is written, and gets a new proxy when it is read.
 */
public final class SerializableProxies
    implements IntroductionAdvisor, IntroductionInterceptor, Ordered, AutoCloseable {
  private static final ThreadLocal<@Nullable Object> REHEARSED = new ThreadLocal<>();

  private final ClassFilter proxied;
  private final ApplicationLink application;
  private final Map<Class<?>, String> beanNames = new ConcurrentHashMap<>();

  /** Gives the proxy the method that serialization looks for. */
  public interface Replaceable {
    Object writeReplace() throws ObjectStreamException;
  }

  /** The serialized form. */
  private record Stored(ApplicationLink application, String name, Serializable target)
      implements Serializable {
    @Serial
    private Object readResolve() {
      ConfigurableListableBeanFactory beans = application.beans();
      if (beans.getBean(SerializableProxies.class).proxied.matches(target.getClass())) {
        SubclassProxies.askFor(name, beans);
      }
      Object bean = target;
      // Only those that make proxies: the others would, say, schedule its methods once more.
      for (BeanPostProcessor processor : ((AbstractBeanFactory) beans).getBeanPostProcessors()) {
        if (processor instanceof ProxyProcessorSupport) {
          bean = requireNonNull(processor.postProcessAfterInitialization(bean, name));
        }
      }
      ExistingProxies.removeRepeatedAdvice(bean);
      return bean;
    }
  }

  public SerializableProxies(ClassFilter proxied, ConfigurableListableBeanFactory beans) {
    this.proxied = proxied;
    this.application = ApplicationLink.open(beans);
  }

  ApplicationLink application() {
    return application;
  }

  @Override
  public ClassFilter getClassFilter() {
    return type -> {
      boolean applies =
          Serializable.class.isAssignableFrom(type)
              && !Proxy.isProxyClass(type)
              && proxied.matches(type);
      String name = ProxyCreationContext.getCurrentProxiedBeanName();
      if (applies && name != null) {
        beanNames.put(type, name);
      }
      return applies;
    };
  }

  @Override
  public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
    Method method = invocation.getMethod();
    if (method.getName().equals("writeReplace")
        && method.getParameterCount() == 0
        && invocation.getThis() instanceof Serializable target) {
      return replacement(target);
    }
    return invocation.proceed();
  }

  /**
   * Serialization cannot replace an object that is part of its own content, and would read null in
   * its place. So the target is first written to nowhere, to see whether that leads back to its
   * proxy.
   */
  @SuppressWarnings("ReferenceEquality")
  private Object replacement(Serializable target) throws IOException {
    Object rehearsed = REHEARSED.get();
    if (rehearsed == null) {
      REHEARSED.set(target);
      try (ObjectOutputStream nowhere = new ObjectOutputStream(OutputStream.nullOutputStream())) {
        nowhere.writeObject(target);
      } finally {
        REHEARSED.remove();
      }
      return new Stored(
          application,
          beanNames.getOrDefault(target.getClass(), target.getClass().getName()),
          target);
    }
    if (rehearsed == target) {
      throw new NotSerializableException(
          target.getClass().getName()
              + " holds a reference to its own proxy, which cannot be restored. Let it hold 'this',"
              + " or make the field transient.");
    }
    return target;
  }

  @Override
  public Class<?>[] getInterfaces() {
    return new Class<?>[] {Replaceable.class};
  }

  @Override
  public boolean implementsInterface(Class<?> type) {
    return type == Replaceable.class;
  }

  @Override
  public void validateInterfaces() {}

  @Override
  public Advice getAdvice() {
    return this;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public void close() {
    application.close();
  }
}
