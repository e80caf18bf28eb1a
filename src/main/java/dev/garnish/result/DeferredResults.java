package dev.garnish.result;

import dev.garnish.Call;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.context.request.async.WebAsyncUtils;

/**
 * Watches a {@code DeferredResult} through the request's async manager. The result's own callbacks
 * each hold one listener, and those belong to the application. Loaded only with Spring MVC.
 */
final class DeferredResults implements DeferredResultProcessingInterceptor {
  static final Class<?> TYPE = DeferredResult.class;

  private final DeferredResult<?> watched;
  private final CompletionLatch ending;

  private DeferredResults(DeferredResult<?> watched, CompletionLatch ending) {
    this.watched = watched;
    this.ending = ending;
  }

  /** False if this is no {@code DeferredResult}, or there is no request to watch it through. */
  static boolean watch(Object result, long start, Call.Completion completion) {
    if (!(result instanceof DeferredResult<?> deferred)) {
      return false;
    }
    DeferredResults watcher = new DeferredResults(deferred, new CompletionLatch(start, completion));
    if (deferred.hasResult()) {
      watcher.end(deferred.getResult());
      return true;
    }
    if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request) {
      WebAsyncUtils.getAsyncManager(request.getRequest())
          .registerDeferredResultInterceptor(watcher, watcher);
      return true;
    }
    return false;
  }

  @Override
  public <T> void postProcess(
      NativeWebRequest request, DeferredResult<T> deferred, @Nullable Object value) {
    if (watched.equals(deferred)) {
      end(value);
    }
  }

  @Override
  public <T> void afterCompletion(NativeWebRequest request, DeferredResult<T> deferred) {
    if (watched.hasResult()) {
      end(watched.getResult());
    } else {
      ending.cancelled();
    }
  }

  private void end(@Nullable Object value) {
    if (value instanceof Throwable failure) {
      ending.failed(failure);
    } else {
      ending.succeeded(value);
    }
  }
}
