package dev.garnish.web;

import dev.garnish.call.Body;
import java.lang.reflect.UndeclaredThrowableException;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * Spring's adapter, with a handler's layers around the invocation, after its arguments are bound.
 */
final class LayeredHandlerAdapter extends RequestMappingHandlerAdapter {
  private final HandlerLayers layers;

  LayeredHandlerAdapter(HandlerLayers layers) {
    this.layers = layers;
  }

  @Override
  protected ServletInvocableHandlerMethod createInvocableHandlerMethod(HandlerMethod handler) {
    HandlerLayers.Due due = layers.dueFor(handler);
    if (due != null) {
      return new LayeredHandler(handler, due);
    }
    return AopUtils.isCglibProxy(handler.getBean())
        ? new ProxiedHandler(handler)
        : super.createInvocableHandlerMethod(handler);
  }

  /**
   * Exception handlers must see a checked exception that the handler throws without declaring it.
   */
  private final class ProxiedHandler extends ServletInvocableHandlerMethod {
    ProxiedHandler(HandlerMethod handler) {
      super(handler);
    }

    @Override
    protected @Nullable Object doInvoke(@Nullable Object... arguments) throws Exception {
      try {
        return super.doInvoke(arguments);
      } catch (UndeclaredThrowableException wrapper) {
        throw layers.unwrap(wrapper, getBean());
      }
    }
  }

  private static final class LayeredHandler extends ServletInvocableHandlerMethod implements Body {
    private final HandlerLayers.Due due;

    LayeredHandler(HandlerMethod handler, HandlerLayers.Due due) {
      super(handler);
      this.due = due;
    }

    @Override
    protected @Nullable Object doInvoke(@Nullable Object... arguments) throws Exception {
      try {
        return due.chain().checked(due.chain().run(this, arguments), getBridgedMethod());
      } catch (Exception | Error e) {
        throw e;
      } catch (Throwable other) {
        throw new UndeclaredThrowableException(other);
      }
    }

    @Override
    public Object target() {
      return due.target();
    }

    /** For a suspend function, Spring gives a publisher here, as it does behind a proxy. */
    @Override
    public @Nullable Object invoke(@Nullable Object[] arguments) throws Exception {
      return super.doInvoke(arguments);
    }
  }
}
