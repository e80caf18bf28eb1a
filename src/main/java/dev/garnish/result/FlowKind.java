package dev.garnish.result;

import static java.util.Objects.requireNonNull;

import dev.garnish.Call;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * A Kotlin {@code Flow}, as a {@code Flux}. The collector's coroutine context travels up in
 * Reactor's.
 */
final class FlowKind extends WrapperKind {
  private static final String CONTEXT = "kotlin.coroutines.CoroutineContext";

  FlowKind() {
    super(ReactorKind.FLUX);
  }

  @Override
  public Object watch(Object result, long start, Call.Completion completion) {
    return Coroutines.watchFlow(result, start, completion);
  }

  @Override
  @Nullable Object unwrap(@Nullable Object given) {
    return Coroutines.type(Coroutines.FLOW).isInstance(given)
        ? Flux.deferContextual(
            view ->
                ReactorKind.run(
                    () ->
                        Coroutines.call(
                            "kotlinx.coroutines.reactor.ReactorFlowKt",
                            "asFlux",
                            null,
                            given,
                            view.get(CONTEXT))))
        : given;
  }

  @Override
  Object wrap(Object result, @Nullable Object original) {
    return Coroutines.flow(
        (collector, continuation) -> {
          Object job = Coroutines.type("kotlinx.coroutines.Job").getField("Key").get(null);
          Object context =
              requireNonNull(
                  Coroutines.call(
                      CONTEXT,
                      "minusKey",
                      Coroutines.call(Coroutines.CONTINUATION, "getContext", continuation),
                      job));
          Object flow =
              Coroutines.call(
                  "kotlinx.coroutines.reactive.ReactiveFlowKt",
                  "asFlow",
                  null,
                  ReactorKind.flux(result).contextWrite(view -> view.put(CONTEXT, context)));
          return Coroutines.call(Coroutines.FLOW, "collect", flow, collector, continuation);
        });
  }

  @Override
  public boolean canProceedLater() {
    return true;
  }
}
