package dev.garnish.web;

import static dev.garnish.scan.ProxyTargets.targetOf;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Says which handler adapter Spring MVC picks for a handler, at start-up and for each request. */
@ApiStatus.Internal
public final class HandlerAdapters {
  private final Supplier<List<HandlerAdapter>> adapters;

  public HandlerAdapters(ListableBeanFactory beans) {
    this.adapters =
        SingletonSupplier.of(
            () ->
                BeanFactoryUtils.beansOfTypeIncludingAncestors(
                        beans, HandlerAdapter.class, true, false)
                    .values()
                    .stream()
                    .filter(adapter -> !(targetOf(adapter) instanceof ProxyingHandlerAdapter))
                    .sorted(AnnotationAwareOrderComparator.INSTANCE)
                    .toList());
  }

  /** Whether any adapter is asked before the one that runs layers. */
  public boolean hasOthers() {
    return !adapters.get().isEmpty() && !isLayered(adapters.get().get(0));
  }

  /** The adapter for the handler; null if that is the one that runs layers, or there is none. */
  @Nullable HandlerAdapter otherFor(HandlerMethod handler) {
    for (HandlerAdapter adapter : adapters.get()) {
      if (adapter.supports(handler)) {
        return isLayered(adapter) ? null : adapter;
      }
    }
    return null;
  }

  /**
   * Whether the handler's layers can run only on a proxy of its controller. An adapter that has no
   * {@code RequestMappingHandlerAdapter} of its own is taken to delegate to Spring's.
   */
  public boolean needsProxy(HandlerMethod handler) {
    HandlerAdapter other;
    try {
      other = otherFor(handler);
    } catch (RuntimeException e) {
      // The application's adapter can answer only during a request.
      return true;
    }
    return other != null
        && (adapters.get().stream().noneMatch(HandlerAdapters::isLayered)
            || invokesHandlersItself(targetOf(other))
            // A placeholder could not keep an adapter from invoking this one.
            || Modifier.isStatic(handler.getMethod().getModifiers()));
  }

  private static boolean invokesHandlersItself(Object adapter) {
    List<@Nullable Object> parts = new ArrayList<>(List.of(adapter));
    ReflectionUtils.doWithFields(
        adapter.getClass(),
        field -> {
          ReflectionUtils.makeAccessible(field);
          parts.add(field.get(adapter));
        },
        field -> HandlerAdapter.class.isAssignableFrom(field.getType()));
    // The proxy of a lazy injection point has no target yet.
    return parts.stream()
        .anyMatch(
            part ->
                part instanceof RequestMappingHandlerAdapter
                    && !isLayered(part)
                    && !AopUtils.isAopProxy(targetOf(part)));
  }

  private static boolean isLayered(Object adapter) {
    return targetOf(adapter) instanceof LayeredHandlerAdapter;
  }
}
