package dev.garnish.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.AbstractHandlerMethodAdapter;

/**
 * Runs a handler's layers where the application has an adapter of its own, which Garnish cannot
 * replace. While a layer is on, that adapter is given the controller behind a proxy that lasts for
 * one request. Interceptors and other beans still see the controller itself.
 */
public final class ProxyingHandlerAdapter implements HandlerAdapter, Ordered {
  private final HandlerLayers layers;
  private final Supplier<List<HandlerAdapter>> others;
  private final Supplier<Boolean> needed;

  public ProxyingHandlerAdapter(HandlerLayers layers, ListableBeanFactory beans) {
    this.layers = layers;
    this.others =
        SingletonSupplier.of(
            () ->
                BeanFactoryUtils.beansOfTypeIncludingAncestors(
                        beans, HandlerAdapter.class, true, false)
                    .values()
                    .stream()
                    .filter(adapter -> !(adapter instanceof ProxyingHandlerAdapter))
                    .sorted(AnnotationAwareOrderComparator.INSTANCE)
                    .toList());
    // Spring Data REST's adapter serves only its own controllers.
    this.needed =
        SingletonSupplier.of(
            () ->
                others.get().stream()
                    .anyMatch(
                        adapter ->
                            adapter instanceof AbstractHandlerMethodAdapter
                                && !(adapter instanceof LayeredHandlerAdapter)
                                && !adapter
                                    .getClass()
                                    .getName()
                                    .startsWith("org.springframework.data.")));
  }

  /**
   * Whether the controller, without a proxy of its own, can get layers only if its class can be
   * proxied.
   */
  public boolean isNeededFor(Class<?> controller) {
    return needed.get()
        || MergedAnnotations.from(controller, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
            .isPresent("org.springframework.data.rest.webmvc.BasePathAwareController");
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public boolean supports(Object handler) {
    return handler instanceof HandlerMethod method
        && adapterFor(handler)
            .filter(adapter -> !(adapter instanceof LayeredHandlerAdapter))
            .isPresent()
        && (layers.dueFor(method) != null || layers.hasOwnProxy(method.getBean()));
  }

  private Optional<HandlerAdapter> adapterFor(Object handler) {
    for (HandlerAdapter adapter : others.get()) {
      if (adapter.supports(handler)) {
        return Optional.of(adapter);
      }
    }
    return Optional.empty();
  }

  @Override
  public @Nullable ModelAndView handle(
      HttpServletRequest request, HttpServletResponse response, Object handler) throws Exception {
    HandlerMethod method = (HandlerMethod) handler;
    HandlerLayers.Due due = layers.dueFor(method);
    HandlerAdapter adapter = adapterFor(handler).orElseThrow();
    if (due == null) {
      try {
        return adapter.handle(request, response, handler);
      } catch (UndeclaredThrowableException wrapper) {
        throw layers.unwrap(wrapper, method.getBean());
      }
    }
    OneRequest advice = new OneRequest(due, method);
    ProxyFactory factory = new ProxyFactory(method.getBean());
    factory.setProxyTargetClass(true);
    factory.addAdvice(advice);
    try {
      return adapter.handle(
          request,
          response,
          new Proxied(method, factory.getProxy(method.getBeanType().getClassLoader())));
    } catch (UndeclaredThrowableException wrapped) {
      throw advice.unwrap(wrapped);
    }
  }

  /** Part of the interface before Spring 7. */
  @Override
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public long getLastModified(HttpServletRequest request, Object handler) {
    return -1;
  }

  private final class OneRequest implements MethodInterceptor {
    private final HandlerLayers.Due due;
    private final Class<?> type;
    private @Nullable Exception thrown;

    OneRequest(HandlerLayers.Due due, HandlerMethod handler) {
      this.due = due;
      this.type = requireNonNullElse(due.site().beanClass(), handler.getBeanType());
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
      try {
        return due.site().equals(layers.siteOf(type, invocation.getMethod()))
            ? due.chain().run(invocation, due.target())
            : invocation.proceed();
      } catch (Exception e) {
        thrown = e;
        throw e;
      }
    }

    /** The proxy wraps a checked exception that the handler throws without declaring it. */
    Exception unwrap(UndeclaredThrowableException wrapped) {
      return thrown != null && thrown.equals(wrapped.getCause()) ? thrown : wrapped;
    }
  }

  private static final class Proxied extends HandlerMethod {
    Proxied(HandlerMethod handler, Object proxy) {
      super(handler, proxy, false);
    }
  }
}
