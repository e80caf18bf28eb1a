package dev.garnish.result;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One kind of result: a method that returns it, and how a caller waits for that and gives up.
 *
 * @param call calls the method with its work, on a thread that may block; cancelling what it gives
 *     cancels the result
 */
public record Kind(
    String name, Function<Supplier<CompletableFuture<String>>, CompletableFuture<?>> call) {

  /**
   * Calls on a thread of its own. Cancelling the outcome interrupts that thread, or cancels the
   * result if there is one.
   */
  public CompletableFuture<Object> start(Supplier<CompletableFuture<String>> work) {
    CompletableFuture<Object> outcome = new CompletableFuture<>();
    Thread thread =
        new Thread(
            () -> {
              try {
                CompletableFuture<?> result = call.apply(work);
                result.whenComplete(
                    (value, failure) -> {
                      if (failure == null) {
                        outcome.complete(value);
                      } else {
                        outcome.completeExceptionally(failure);
                      }
                    });
                outcome.whenComplete((value, failure) -> result.cancel(true));
              } catch (RuntimeException e) {
                outcome.completeExceptionally(e);
              }
            });
    thread.setDaemon(true);
    thread.start();
    outcome.whenComplete(
        (value, failure) -> {
          if (outcome.isCancelled()) {
            thread.interrupt();
          }
        });
    return outcome;
  }

  /** Waits as blocking code does, and gives the work up when it is interrupted. */
  public static String block(Supplier<CompletableFuture<String>> work) {
    CompletableFuture<String> future = work.get();
    try {
      return future.get();
    } catch (InterruptedException e) {
      future.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
