package dev.garnish.result;

import dev.garnish.Call;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Watches results that complete after the method has returned, without blocking or subscribing. */
public final class LaterResults {
  private static final boolean REACTOR = isPresent("reactor.core.publisher.Mono");
  private static final boolean MVC = isPresent("org.springframework.web.servlet.DispatcherServlet");

  private LaterResults() {}

  private static boolean isPresent(String className) {
    return ClassUtils.isPresent(className, LaterResults.class.getClassLoader());
  }

  /** Whether a method with this return type needs its results looked at. */
  public static boolean mayHold(Class<?> declared) {
    List<Class<?>> later =
        new ArrayList<>(List.of(CompletableFuture.class, CompletionStage.class, Callable.class));
    if (REACTOR) {
      later.addAll(ReactorResults.TYPES);
    }
    if (MVC) {
      later.add(DeferredResults.TYPE);
    }
    return later.stream()
        .anyMatch(type -> type.isAssignableFrom(declared) || declared.isAssignableFrom(type));
  }

  public static boolean isLater(@Nullable Object result) {
    return result instanceof CompletionStage<?>
        || result instanceof Callable<?>
        || (REACTOR && ReactorResults.TYPES.stream().anyMatch(type -> type.isInstance(result)));
  }

  /** Returns the result, wrapped only where there is no other way and the declared type allows. */
  public static Object watch(
      Object result, Class<?> declared, long start, Call.Completion completion) {
    if (result instanceof CompletionStage<?> stage) {
      stage.whenComplete(
          (value, failure) ->
              completion.completed(value, unwrap(failure), System.nanoTime() - start));
      return stage;
    }
    long spent = System.nanoTime() - start;
    if (result instanceof Callable<?> callable && declared == Callable.class) {
      return watched(callable, spent, completion);
    }
    Object publisher = REACTOR ? ReactorResults.watch(result, declared, spent, completion) : null;
    if (publisher != null) {
      return publisher;
    }
    if (!(MVC && DeferredResults.watch(result, start, completion))) {
      completion.completed(result, null, spent);
    }
    return result;
  }

  private static Callable<@Nullable Object> watched(
      Callable<?> callable, long spent, Call.Completion completion) {
    return () -> {
      long start = System.nanoTime() - spent;
      Object value;
      try {
        value = callable.call();
      } catch (Throwable failure) {
        completion.completed(null, failure, System.nanoTime() - start);
        throw failure;
      }
      completion.completed(value, null, System.nanoTime() - start);
      return value;
    };
  }

  private static @Nullable Throwable unwrap(@Nullable Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }
}
