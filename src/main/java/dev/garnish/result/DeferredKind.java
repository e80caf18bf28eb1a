package dev.garnish.result;

import static java.util.Objects.requireNonNull;

import dev.garnish.Call;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.ThrowingConsumer;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;

/**
 * A {@code DeferredResult}, as a future. The one that Spring MVC gets passes its timeout and its
 * end on to the method's. Each operation has an instance of its own.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each callback passes on all that can happen in it.
final class DeferredKind extends WrapperKind {
  /** The answer has been written, so the results that went into it may clean up. */
  private final CompletableFuture<Boolean> over = new CompletableFuture<>();

  DeferredKind() {
    super(FutureKind.INSTANCE);
  }

  /**
   * Not wrapped: the result has room for one handler, and an observer must leave that to its
   * consumer.
   */
  @Override
  public Object watch(Object result, long start, Call.Completion completion) {
    AsyncRequest.watch(result, new CompletionLatch(start, completion));
    return result;
  }

  @Override
  @Nullable Object unwrap(@Nullable Object given) {
    if (!(given instanceof DeferredResult<?> deferred)) {
      return given;
    }
    CompletableFuture<@Nullable Object> future = new CompletableFuture<>();
    deferred.setResultHandler(
        value -> {
          if (value instanceof Throwable failure) {
            future.completeExceptionally(failure);
          } else {
            future.complete(value);
          }
        });
    // Spring MVC never sees this result, so it would not tell it that its time is over.

    future.whenComplete(
        (value, failure) -> {
          if (future.isCancelled()) {
            drop(deferred);
          } else {
            over.thenRun(() -> drop(deferred));
          }
        });
    return future;
  }

  @Override
  Object wrap(Object result, @Nullable Object original) {
    CompletableFuture<?> future = (CompletableFuture<?>) result;
    DeferredResult<@Nullable Object> answer =
        new DeferredResult<>(
            original == null
                ? null
                : (Long) new DirectFieldAccessor(original).getPropertyValue("timeoutValue"));

    future.whenComplete(
        (value, failure) -> {
          if (failure == null) {
            answer.setResult(value);
          } else {
            answer.setErrorResult(Signals.cause(failure));
          }
        });
    if (original instanceof DeferredResult<?> own) {
      DeferredResultProcessingInterceptor callbacks = callbacksOf(own);
      answer.onTimeout(() -> tell(request -> callbacks.handleTimeout(request, own)));
      answer.onError(failure -> tell(request -> callbacks.handleError(request, own, failure)));
    }
    answer.onCompletion(
        () -> {
          future.cancel(true);
          over.complete(true);
        });
    return answer;
  }

  /** Tells a deferred result that it is over. */
  static void drop(@Nullable Object result) {
    if (result instanceof DeferredResult<?> deferred) {
      tell(request -> callbacksOf(deferred).afterCompletion(request, deferred));
    }
  }

  /** Spring offers these only within its own package. */
  private static DeferredResultProcessingInterceptor callbacksOf(DeferredResult<?> result) {
    Method getter =
        Stream.of(DeferredResult.class.getDeclaredMethods())
            .filter(method -> method.getReturnType() == DeferredResultProcessingInterceptor.class)
            .findFirst()
            .orElseThrow();
    ReflectionUtils.makeAccessible(getter);
    return (DeferredResultProcessingInterceptor)
        requireNonNull(ReflectionUtils.invokeMethod(getter, result));
  }

  @SuppressWarnings("NullAway") // A result's own callbacks make no use of the request.
  private static void tell(ThrowingConsumer<NativeWebRequest> callback) {
    callback.accept(null);
  }
}
