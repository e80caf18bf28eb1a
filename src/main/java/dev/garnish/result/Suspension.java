package dev.garnish.result;

import dev.garnish.Call;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** A suspend function's call, for which a {@code Mono} stands while it passes the layers. */
public final class Suspension {
  /** Whether Kotlin's bridge to Reactor is there. */
  static final boolean BRIDGED =
      KindFamily.isPresent("reactor.core.publisher.Mono")
          && KindFamily.isPresent("kotlinx.coroutines.reactor.MonoKt");

  private Suspension() {}

  /** Work that is given a way to wait for such a call's value. */
  public interface Blocking {
    @Nullable Object run(Call.Then<@Nullable Object> await) throws Throwable;
  }

  public static boolean is(@Nullable Object result) {
    return BRIDGED && CoroutineBridge.is(result);
  }

  /** Runs the work on a thread that may block, while the caller's coroutine is suspended. */
  public static Object onPool(Blocking work) {
    return CoroutineBridge.onPool(work);
  }

  /** A suspend function as the JVM has it, with a continuation as its last argument. */
  public interface Code {
    @Nullable Object call(@Nullable Object[] arguments) throws Throwable;
  }

  /** Does for a woven function what Spring does behind a proxy: gives a publisher that calls it. */
  public static @Nullable Object start(Method function, @Nullable Object[] arguments, Code code)
      throws Throwable {
    return BRIDGED ? CoroutineBridge.start(function, arguments, code) : code.call(arguments);
  }

  /** Turns what the layers gave back into what a suspend function returns. */
  public static @Nullable Object finish(
      Method function, @Nullable Object result, Object continuation) throws Throwable {
    return BRIDGED ? CoroutineBridge.finish(function, result, continuation) : result;
  }

  /**
   * A coroutine goes on after a pause by calling its function again, with the sign bit of its label
   * set.
   */
  public static boolean isResuming(Object continuation) {
    Field label = ReflectionUtils.findField(continuation.getClass(), "label", int.class);
    return label != null
        && label.trySetAccessible()
        && ReflectionUtils.getField(label, continuation) instanceof Integer step
        && step < 0;
  }
}
