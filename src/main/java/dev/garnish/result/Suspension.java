package dev.garnish.result;

import dev.garnish.Call;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/**
 * The {@code Mono} that stands for a suspend function's call inside a Spring proxy. Loaded only
 * with Reactor.
 */
public final class Suspension {
  private Suspension() {}

  /** Work that is given a way to wait for such a call's value. */
  public interface Blocking {
    @Nullable Object run(Call.Then<@Nullable Object> await) throws Throwable;
  }

  public static boolean is(@Nullable Object result) {
    return result instanceof Publisher<?>;
  }

  /** Runs the work on a thread that may block, while the caller's coroutine is suspended. */
  public static Object onPool(Blocking work) {
    return Flux.deferContextual(
            context ->
                ReactorKind.run(
                    () -> work.run(call -> await(ReactorKind.flux(call).contextWrite(context)))))
        .subscribeOn(Schedulers.boundedElastic())
        .singleOrEmpty();
  }

  private static @Nullable Object await(Flux<Object> call) throws Throwable {
    return Signals.await(call.singleOrEmpty().toFuture());
  }
}
