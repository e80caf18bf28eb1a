package dev.garnish.builtin.memoize;

import com.github.benmanes.caffeine.cache.Cache;
import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Layer;
import dev.garnish.builtin.MethodMeters;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One method's cache. A miss puts in a promise and computes outside the cache's locks, so that a
 * method can recurse through its own cache while equal calls wait for the one computation.
 */
final class MemoizeLayer implements Layer {
  private static final String METER = "garnish.memoize.requests";
  private static final String DESCRIPTION = "Calls of a memoized method";

  private final Cache<Key, Promise> cache;
  private final Supplier<@Nullable Object> caller;
  private final DecoratedMethod method;
  private final boolean futures;
  private final Runnable hit;
  private final Runnable miss;

  /** A result, once the thread that computes it has it. */
  static final class Promise {
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private volatile @Nullable Thread computing = Thread.currentThread();
  }

  private record Outcome(@Nullable Object value, @Nullable Throwable failure, boolean reusable) {}

  MemoizeLayer(Cache<Key, Promise> cache, Supplier<@Nullable Object> caller, MethodMeters meters) {
    this.cache = cache;
    this.caller = caller;
    this.method = meters.method();
    Class<?> declared = method.method().getReturnType();
    this.futures =
        Future.class.isAssignableFrom(declared)
            || declared.isAssignableFrom(CompletableFuture.class);
    this.hit = meters.counter(METER, DESCRIPTION, "result", "hit");
    this.miss = meters.counter(METER, DESCRIPTION, "result", "miss");
    method.whenSwitched(cache::invalidateAll);
    method.report(
        "size",
        () -> {
          cache.cleanUp();
          return cache.estimatedSize();
        });
  }

  @Override
  public @Nullable Object around(Call call) throws Throwable {
    Key key;
    try {
      key = new Key(call.target(), caller.get(), call.arguments());
    } catch (ArgumentCopies.TooDeep e) {
      method.warn(
          "met collections that are nested too deeply to be a key, and did not cache the call.");
      return call.proceed();
    }
    Promise promise = cache.getIfPresent(key);
    while (true) {
      if (promise == null) {
        Promise mine = new Promise();

        promise = cache.asMap().putIfAbsent(key, mine);
        if (promise == null) {
          return compute(call, key, mine);
        }
      }
      if (!promise.outcome.isDone() && Thread.currentThread().equals(promise.computing)) {
        // The method has called itself with the same arguments, and cannot wait for itself.
        return call.proceed();
      }
      boolean waited = !promise.outcome.isDone();
      Outcome outcome = await(promise);
      if (outcome.failure != null && waited) {
        throw outcome.failure;
      }
      if (outcome.reusable && !(futures && isSpoilt(outcome.value))) {
        hit.run();
        return share(outcome.value);
      }
      cache.asMap().remove(key, promise);
      promise = null;
    }
  }

  private @Nullable Object compute(Call call, Key key, Promise promise) throws Throwable {
    miss.run();
    Outcome outcome;
    try {
      Object value = call.proceed();
      boolean singleUse = SingleUse.is(value) || key.leaves().anyMatch(SingleUse::is);
      if (!singleUse) {
        key.leaves().forEach(leaf -> ArgumentCopies.warnIfByIdentity(leaf.getClass(), method));
      }
      if (singleUse) {
        method.warn(
            "met a stream or the like among its arguments or results, and did not cache it.");
      }
      outcome = new Outcome(value, null, !singleUse);
    } catch (Throwable failure) {
      outcome = new Outcome(null, failure, false);
    }
    if (outcome.reusable) {
      // Writing it again starts the ttl now, and not when the computation began.
      cache.asMap().replace(key, promise, promise);
    } else {
      cache.asMap().remove(key, promise);
    }
    promise.outcome.complete(outcome);
    promise.computing = null;
    if (outcome.failure != null) {
      throw outcome.failure;
    }
    return share(outcome.value);
  }

  private static Outcome await(Promise promise) throws ExecutionException {
    try {
      return promise.outcome.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted while waiting for an equal call");
    }
  }

  /** Whether it is a future that has failed, or that gave a stream. */
  private static boolean isSpoilt(@Nullable Object value) {
    Object future = value instanceof CompletionStage<?> stage ? stage.toCompletableFuture() : value;
    if (!(future instanceof Future<?> pending) || !pending.isDone()) {
      return false;
    }
    try {
      return SingleUse.is(pending.get());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    } catch (ExecutionException | CancellationException e) {
      return true;
    }
  }

  /** Each caller gets a future of its own, so that one's cancelling is not everyone's. */
  private @Nullable Object share(@Nullable Object value) {
    return futures && value != null && value.getClass() == CompletableFuture.class
        ? ((CompletableFuture<?>) value).copy()
        : value;
  }
}
