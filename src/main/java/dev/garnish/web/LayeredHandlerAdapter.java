package dev.garnish.web;

import dev.garnish.call.Body;
import dev.garnish.call.Chain;
import dev.garnish.engine.MethodSite;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.target.AbstractBeanFactoryBasedTargetSource;
import org.springframework.core.KotlinDetector;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * Spring's adapter, with a handler's layers around the invocation, after its arguments are bound.
 * It is public and not final, so that an application can proxy it as it can Spring's.
 */
@ApiStatus.Internal
public class LayeredHandlerAdapter extends RequestMappingHandlerAdapter {
  private final Supplier<HandlerLayers> layers;

  protected LayeredHandlerAdapter(Supplier<HandlerLayers> layers) {
    this.layers = SingletonSupplier.of(layers);
  }

  /** An adapter of the application's may pass on the stand-in that it was given. */
  @Override
  protected @Nullable ModelAndView invokeHandlerMethod(
      HttpServletRequest request, HttpServletResponse response, HandlerMethod handler)
      throws Exception {
    return super.invokeHandlerMethod(request, response, ControllerStandIn.removeFrom(handler));
  }

  @Override
  protected ServletInvocableHandlerMethod createInvocableHandlerMethod(HandlerMethod handler) {
    return new LayeredHandler(handler, layers.get());
  }

  private static final class LayeredHandler extends ServletInvocableHandlerMethod implements Body {
    private final HandlerLayers layers;

    /** Until the arguments are bound, this may be a scope's proxy. */
    private Object controller;

    /** What Spring MVC invokes. */
    private Object bean;

    LayeredHandler(HandlerMethod handler, HandlerLayers layers) {
      super(handler);
      this.layers = layers;
      this.bean = super.getBean();
      this.controller = bean;
    }

    @Override
    public Object getBean() {
      return bean;
    }

    @Override
    protected @Nullable Object doInvoke(@Nullable Object... arguments) throws Exception {
      controller = HandlerLayers.controllerOf(this);
      if (makesAnObjectForEachCall(bean)) {
        bean = controller;
      }
      HandlerLayers.Invocation invocation = layers.invocationOf(this, controller);
      return invocation == null ? invokeAsItIs(arguments) : invokeLayers(invocation, arguments);
    }

    private static boolean makesAnObjectForEachCall(Object bean) {
      return bean instanceof ScopedObject
          && bean instanceof Advised proxy
          && proxy.getTargetSource() instanceof AbstractBeanFactoryBasedTargetSource source
          && source.getBeanFactory().isPrototype(source.getTargetBeanName());
    }

    /** Hides what Garnish's own proxy would change, if the controller has one. */
    private @Nullable Object invokeAsItIs(@Nullable Object[] arguments) throws Exception {
      // Kotlin would work out the defaults from the proxy's fields, which are null.
      MethodSite proxied =
          KotlinDetector.isKotlinReflectPresent() && layers.controllers().isOwnProxy(controller)
              ? layers.siteOf(this, controller)
              : null;
      try {
        return super.doInvoke(
            proxied == null
                ? arguments
                : KotlinDefaults.fillIn(proxied, controller, arguments).orElse(arguments));
      } catch (UndeclaredThrowableException wrapper) {
        throw layers.unwrap(wrapper, bean);
      }
    }

    private @Nullable Object invokeLayers(
        HandlerLayers.Invocation invocation, @Nullable Object[] given) throws Exception {
      Chain chain = invocation.chain();
      @Nullable Object[] arguments =
          KotlinDefaults.fillIn(invocation.site(), controller, given).orElse(null);
      if (arguments == null && invocation.isProtected()) {
        throw new IllegalStateException(
            invocation.site().id()
                + ": its protections cannot see the default of an argument that the request left"
                + " out. Give the default in @RequestParam(defaultValue), or set"
                + " garnish.weaving=true.");
      }
      try {
        return chain.checked(
            chain.run(this, arguments == null ? given : arguments), getBridgedMethod());
      } catch (Exception | Error e) {
        throw e;
      } catch (Throwable other) {
        throw new UndeclaredThrowableException(other);
      }
    }

    @Override
    public Object target() {
      return controller;
    }

    /** For a suspend function, Spring gives a publisher here, as it does behind a proxy. */
    @Override
    public @Nullable Object invoke(@Nullable Object[] arguments) throws Exception {
      return super.doInvoke(arguments);
    }
  }
}
