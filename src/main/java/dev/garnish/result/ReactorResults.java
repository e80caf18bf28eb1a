package dev.garnish.result;

import dev.garnish.Call;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Watches each subscription to a {@code Mono} or {@code Flux}. Loaded only with Reactor. */
final class ReactorResults {
  static final List<Class<?>> TYPES = List.of(Mono.class, Flux.class);

  private ReactorResults() {}

  /** Null if the result is neither, or is declared as a subtype that a wrapper would not be. */
  static @Nullable Object watch(
      Object result, Class<?> declared, long spent, Call.Completion completion) {
    if (result instanceof Mono<?> mono && declared.isAssignableFrom(Mono.class)) {
      return Mono.defer(
          () -> {
            CompletionLatch ending = new CompletionLatch(System.nanoTime() - spent, completion);
            return mono.doOnSuccess(ending::succeeded)
                .doOnError(ending::failed)
                .doOnCancel(ending::cancelled);
          });
    }
    if (result instanceof Flux<?> flux && declared.isAssignableFrom(Flux.class)) {
      return Flux.defer(
          () -> {
            CompletionLatch ending = new CompletionLatch(System.nanoTime() - spent, completion);
            return flux.doOnComplete(() -> ending.succeeded(null))
                .doOnError(ending::failed)
                .doOnCancel(ending::cancelled);
          });
    }
    return null;
  }
}
