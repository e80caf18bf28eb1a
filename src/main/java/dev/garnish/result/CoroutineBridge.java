package dev.garnish.result;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Between suspend functions and Reactor. Loaded only with both. */
final class CoroutineBridge {
  private static final String MONO = "kotlinx.coroutines.reactor.MonoKt";

  private CoroutineBridge() {}

  static boolean is(@Nullable Object result) {
    return result instanceof Publisher<?>;
  }

  static Object onPool(Suspension.Blocking work) {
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

  static Object start(Method function, @Nullable Object[] arguments, Suspension.Code code)
      throws Throwable {
    int last = arguments.length - 1;
    Object block =
        Coroutines.implement(
            "kotlin.jvm.functions.Function2",
            (proxy, method, scopeAndContinuation) -> {
              @Nullable Object[] own = arguments.clone();
              own[last] = scopeAndContinuation[1];
              return code.call(own);
            });
    Mono<?> call =
        (Mono<?>)
            requireNonNull(
                Coroutines.call(
                    MONO,
                    "mono",
                    null,
                    Coroutines.contextOf(requireNonNull(arguments[last])),
                    block));
    return returnsFlow(function)
        ? call.flatMapMany(
            flow ->
                ReactorKind.run(
                    () ->
                        Coroutines.call(
                            "kotlinx.coroutines.reactor.ReactorFlowKt",
                            "asFlux",
                            null,
                            flow,
                            Coroutines.type("kotlin.coroutines.EmptyCoroutineContext")
                                .getField("INSTANCE")
                                .get(null))))
        : call;
  }

  static @Nullable Object finish(Method function, @Nullable Object result, Object continuation)
      throws Throwable {
    Flux<Object> values = ReactorKind.flux(result);
    return returnsFlow(function)
        ? Coroutines.asFlow(values)
        : Coroutines.call(MONO, "awaitSingleOrNull", null, values.singleOrEmpty(), continuation);
  }

  private static boolean returnsFlow(Method function) {
    return ResolvableType.forMethodParameter(function, function.getParameterCount() - 1)
        .getGeneric(0)
        .toClass()
        .getName()
        .equals(Coroutines.FLOW);
  }
}
