package dev.garnish.call;

import dev.garnish.Call;
import dev.garnish.result.LaterResults;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A call as one layer sees it. It has no cursor, so the layer can proceed again, on any thread. */
class Step implements Call {
  private final BuiltLayer[] layers;
  private final int index;
  private final Body body;
  private final @Nullable Object[] arguments;

  Step(BuiltLayer[] layers, int index, Body body, @Nullable Object[] arguments) {
    this.layers = layers;
    this.index = index;
    this.body = body;
    this.arguments = arguments;
  }

  static @Nullable Object enter(
      BuiltLayer[] layers, int index, Body body, @Nullable Object[] arguments) throws Throwable {
    if (index == layers.length) {
      return body.invoke(arguments);
    }
    BuiltLayer layer = layers[index];
    return layer.isObserver()
        ? new ObserverStep(layers, index, body, arguments).run()
        : layer.layer().around(new Step(layers, index, body, arguments));
  }

  final BuiltLayer owner() {
    return layers[index];
  }

  @Override
  public final Object target() {
    return body.target();
  }

  @Override
  public final @Nullable Object[] arguments() {
    return arguments.clone();
  }

  @Override
  public @Nullable Object proceed() throws Throwable {
    return enter(layers, index + 1, body, arguments);
  }

  @Override
  public @Nullable Object proceed(@Nullable Object... others) throws Throwable {
    if (others.length != arguments.length) {
      throw new IllegalArgumentException(
          "%s proceeded with %d arguments, but the method takes %d."
              .formatted(owner(), others.length, arguments.length));
    }
    return enter(layers, index + 1, body, Arrays.copyOf(others, others.length, Object[].class));
  }

  @Override
  public @Nullable Object observe(Completion completion) throws Throwable {
    BuiltLayer owner = owner();
    long start = System.nanoTime();
    Object result;
    try {
      result = proceed();
    } catch (Throwable failure) {
      owner.tell(completion, null, failure, System.nanoTime() - start);
      throw failure;
    }
    if (owner.mayCompleteLater() && result != null) {
      return LaterResults.watch(
          result,
          owner.method().getReturnType(),
          start,
          (value, failure, nanos) -> owner.tell(completion, value, failure, nanos));
    }
    owner.tell(completion, result, null, System.nanoTime() - start);
    return result;
  }
}
