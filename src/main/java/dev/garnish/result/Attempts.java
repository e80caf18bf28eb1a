package dev.garnish.result;

import dev.garnish.Call;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The attempts of a retry from one on. Each kind makes them in a loop, so that a thousand nest no
 * deeper than one.
 *
 * @param first the number of the first
 */
record Attempts(int first, Attempt attempt, Call.Backoff backoff) {
  interface Attempt {
    @Nullable Object run(int number) throws Throwable;
  }

  static boolean isCancellation(Throwable failure) {
    return failure instanceof CancellationException || failure instanceof InterruptedException;
  }

  /** Throws the failure if there is to be no further attempt. */
  CompletableFuture<?> pauseAfter(int number, Throwable failure) throws Throwable {
    CompletableFuture<?> pause = isCancellation(failure) ? null : backoff.after(number, failure);
    if (pause == null) {
      throw failure;
    }
    return pause;
  }

  @SuppressWarnings("NullAway") // It does not read the nullness of a type argument.
  Attempts mapped(Call.Then<@Nullable Object> change) {
    return new Attempts(first, number -> change.apply(attempt.run(number)), backoff);
  }

  /** For blocking work. */
  @Nullable Object runHere() throws Throwable {
    for (int number = first; ; number++) {
      try {
        return attempt.run(number);
      } catch (Throwable failure) {
        Signals.await(pauseAfter(number, failure));
      }
    }
  }
}
