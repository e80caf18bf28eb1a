package dev.garnish.web;

import dev.garnish.call.Chain;
import dev.garnish.engine.Engine;
import dev.garnish.engine.MethodSite;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Collection;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * The way in for a controller that has no proxy: its layers run where Spring MVC invokes the
 * handler. As a post-processor, this puts a {@link LayeredHandlerAdapter} in the place of Spring's
 * own adapter. {@link ProxyingHandlerAdapter} serves the applications that have another.
 */
public final class HandlerLayers implements BeanPostProcessor, PriorityOrdered {
  private final Supplier<Engine> engine;
  private final Predicate<Object> leftAlone;
  private final Predicate<Object> ownProxy;

  /**
   * Creates the post-processor.
   *
   * @param leftAlone picks the objects that run their layers in another way, or are to have none
   * @param ownProxy picks the proxies that are there for Garnish alone
   */
  public HandlerLayers(
      Supplier<Engine> engine, Predicate<Object> leftAlone, Predicate<Object> ownProxy) {
    this.ownProxy = ownProxy;
    this.engine = SingletonSupplier.of(engine);
    this.leftAlone = leftAlone;
  }

  /**
   * The layers that one request must meet.
   *
   * @param target the controller, without its scope's proxy
   */
  record Due(MethodSite site, Chain chain, Object target) {}

  /** Ahead of the application's post-processors, so that they set up the adapter that is used. */
  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (bean.getClass() != RequestMappingHandlerAdapter.class) {
      return bean;
    }
    LayeredHandlerAdapter adapter = new LayeredHandlerAdapter(this);
    // Not shallowCopyFieldState, which skips the final fields: the message converters are in one.
    ReflectionUtils.doWithFields(
        RequestMappingHandlerAdapter.class,
        field -> copy(field, bean, adapter),
        field -> !Modifier.isStatic(field.getModifiers()));
    return adapter;
  }

  /** The other final fields are empty caches and a logger. */
  @SuppressWarnings("unchecked") // It is the same field in both.
  private static void copy(Field field, Object from, Object to) throws IllegalAccessException {
    ReflectionUtils.makeAccessible(field);
    if (!Modifier.isFinal(field.getModifiers())) {
      field.set(to, field.get(from));
    } else if (field.get(from) instanceof Collection<?> items) {
      Collection<Object> own = (Collection<Object>) field.get(to);
      own.clear();
      own.addAll(items);
    }
  }

  /** Null if the handler has no layer on, or meets its layers in another way. */
  @Nullable Due dueFor(HandlerMethod handler) {
    MethodSite site = siteOf(handler, engine.get());
    Chain chain = site == null ? Chain.EMPTY : site.chain();
    if (site == null || chain.isOff()) {
      return null;
    }
    Object target =
        handler.getBean() instanceof ScopedObject scoped
            ? scoped.getTargetObject()
            : handler.getBean();
    return leftAlone.test(target) ? null : new Due(site, chain, target);
  }

  /**
   * What the handler threw, if the controller's proxy has wrapped that and would not be there
   * without Garnish.
   */
  Exception unwrap(UndeclaredThrowableException wrapper, Object controller) {
    boolean byProxy =
        Stream.of(wrapper.getStackTrace())
            .limit(1)
            .anyMatch(
                frame ->
                    frame
                        .getClassName()
                        .startsWith(
                            ClassUtils.getUserClass(controller).getName()
                                + ClassUtils.CGLIB_CLASS_SEPARATOR));
    return byProxy && hasOwnProxy(controller) && wrapper.getCause() instanceof Exception thrown
        ? thrown
        : wrapper;
  }

  boolean hasOwnProxy(Object controller) {
    return AopUtils.isCglibProxy(controller) && ownProxy.test(controller);
  }

  @Nullable MethodSite siteOf(Class<?> type, Method method) {
    return engine.get().siteOf(type, method);
  }

  /** The type that Spring MVC knows is the proxy's own, if that is an interface proxy. */
  static @Nullable MethodSite siteOf(HandlerMethod handler, Engine engine) {
    MethodSite site = engine.siteOf(handler.getBeanType(), handler.getMethod());
    return site == null && AopUtils.isJdkDynamicProxy(handler.getBean())
        ? engine.siteOf(AopProxyUtils.ultimateTargetClass(handler.getBean()), handler.getMethod())
        : site;
  }
}
