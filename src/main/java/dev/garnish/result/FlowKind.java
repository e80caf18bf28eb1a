package dev.garnish.result;

import dev.garnish.Call;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * A Kotlin {@code Flow}, as a {@code Flux}. The collector's coroutine context travels up in
 * Reactor's.
 */
final class FlowKind extends WrapperKind {
  private static final String COLLECTOR = "kotlinx.coroutines.flow.FlowCollector";
  private static final String CONTEXT = FlowKind.class.getName();

  /** Stands for a null element, which a publisher cannot have. */
  private static final Object NULL = new Object();

  FlowKind() {
    super(ReactorKind.FLUX);
  }

  @Override
  public Object watch(Object result, long start, Call.Completion completion) {
    return Coroutines.watchFlow(result, start, completion);
  }

  @Override
  public Object watchEachRun(Object result, Supplier<Call.Completion> begin) {
    return Coroutines.watchEachCollection(result, begin);
  }

  @Override
  @Nullable Object unwrap(@Nullable Object given) {
    return given == null
        ? NULL
        : Coroutines.type(Coroutines.FLOW).isInstance(given)
            ? Flux.deferContextual(
                view ->
                    ReactorKind.run(
                        () ->
                            Coroutines.call(
                                "kotlinx.coroutines.reactor.ReactorFlowKt",
                                "asFlux",
                                null,
                                replacing(given, null, NULL),
                                view.get(CONTEXT))))
            : given;
  }

  @Override
  Object wrap(Object result, @Nullable Object original) {
    return Coroutines.flow(
        (collector, continuation) -> {
          Object context = Coroutines.contextOf(continuation);
          Object flow =
              Coroutines.asFlow(
                  ReactorKind.flux(result).contextWrite(view -> view.put(CONTEXT, context)));
          return Coroutines.call(
              Coroutines.FLOW, "collect", replacing(flow, NULL, null), collector, continuation);
        });
  }

  @Override
  @Nullable Object element(@Nullable Object value) {
    return value == NULL ? null : value;
  }

  @SuppressWarnings("ReferenceEquality")
  private static Object replacing(
      Object flow, @Nullable Object element, @Nullable Object replacement) {
    return Coroutines.flow(
        (collector, continuation) ->
            Coroutines.call(
                Coroutines.FLOW,
                "collect",
                flow,
                Coroutines.implement(
                    COLLECTOR,
                    (self, emit, given) ->
                        Coroutines.call(
                            COLLECTOR,
                            "emit",
                            collector,
                            given[0] == element ? replacement : given[0],
                            given[1])),
                continuation));
  }

  @Override
  public boolean canProceedLater() {
    return true;
  }
}
