package dev.garnish.result;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What all kinds do alike with the futures that layers give as signals. */
final class Signals {
  private Signals() {}

  static Throwable cause(Throwable failure) {
    return (failure instanceof CompletionException || failure instanceof ExecutionException)
            && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }

  /** Blocks. An interrupt gives up the signal, and stays set. */
  static <T extends @Nullable Object> T await(CompletableFuture<T> signal) throws Throwable {
    try {

      return signal.get();
    } catch (ExecutionException e) {
      throw cause(e);
    } catch (InterruptedException e) {
      abandon(signal);
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted while waiting");
    }
  }

  /** For a signal whose value nobody will take. */
  static void abandon(CompletableFuture<?> signal) {
    signal.cancel(false);
    if (!signal.isCompletedExceptionally() && signal.join() instanceof AutoCloseable permit) {
      try {
        permit.close();
      } catch (Exception e) {
        LoggerFactory.getLogger(Signals.class)
            .warn("Could not close the signal of a cancelled call", e);
      }
    }
  }
}
