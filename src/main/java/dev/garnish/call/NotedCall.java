package dev.garnish.call;

import dev.garnish.Call;
import dev.garnish.CallRefusedException;
import dev.garnish.context.NoteTaker;
import dev.garnish.context.NoteTakers;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call as a layer sees it while a captured call is running. It passes each operation on, and
 * tells the {@link NoteTaker} what the layer did, so that no layer needs code of its own for that.
 */
final class NotedCall implements Call {
  private final BuiltLayer owner;
  private final Call call;
  private final NoteTaker taker;

  /** How often the layer has proceeded, or begun to wait. */
  private final AtomicInteger operations = new AtomicInteger();

  private NotedCall(BuiltLayer owner, Call call, NoteTaker taker) {
    this.owner = owner;
    this.call = call;
    this.taker = taker;
  }

  /** Runs the layer, and takes notes if anyone on this thread wants them. */
  static @Nullable Object around(BuiltLayer owner, Call call) throws Throwable {
    NoteTaker taker = NoteTakers.current();
    if (taker == null) {
      return owner.layer().around(call);
    }
    NotedCall noted = new NotedCall(owner, call, taker);
    return noted.decide(owner.layer()::around, noted);
  }

  /** Runs code of the layer's that may end the call without another operation. */
  private <T extends @Nullable Object> @Nullable Object decide(Then<T> code, T input)
      throws Throwable {
    int before = operations.get();
    Object result;
    try {
      result = code.apply(input);
    } catch (CallRefusedException refusal) {
      if (operations.get() == before) {
        noteIfRefusal(refusal);
      }
      throw refusal;
    }
    if (operations.get() == before && isFinal(result)) {
      tell(() -> taker.answered(owner, owner.decoratorName()));
    }
    return result;
  }

  /** A layer that returns a future or publisher of its own may yet proceed. */
  private boolean isFinal(@Nullable Object result) {
    return result instanceof Future<?> future
        ? future.isDone()
        : !owner.results().mayBeLater() || owner.method().getReturnType() == Object.class;
  }

  private void noteIfRefusal(@Nullable Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (cause instanceof CallRefusedException) {
      tell(() -> taker.refused(owner, owner.decoratorName()));
    }
  }

  /** Looking inside must not fail a call. */
  private void tell(Runnable note) {
    try {
      note.run();
    } catch (RuntimeException e) {
      owner.failed(e);
    }
  }

  private Call next() {
    operations.incrementAndGet();
    return call;
  }

  @Override
  public void note(String text) {
    tell(() -> taker.note(owner, owner.decoratorName(), text));
  }

  @Override
  public @Nullable Object recover(Then<Throwable> recovery) throws Throwable {
    return next()
        .recover(
            failure -> {
              Object answer = recovery.apply(failure);
              tell(() -> taker.recovered(owner, owner.decoratorName(), failure));
              return answer;
            });
  }

  @Override
  public @Nullable Object retry(Backoff backoff) throws Throwable {
    NoteTaker.Attempts attempts = taker.attempts(owner, owner.decoratorName());
    tell(attempts::began);
    Backoff noted =
        (made, failure) -> {
          tell(() -> attempts.failed(failure));
          return followedBy(backoff.after(made, failure), attempts::began);
        };
    if (!(backoff instanceof Backoff.OfValues picky)) {
      return next().retry(noted);
    }
    return next()
        .retry(
            new Backoff.OfValues() {
              @Override
              public @Nullable CompletableFuture<?> after(int made, Throwable failure) {
                return noted.after(made, failure);
              }

              @Override
              public @Nullable CompletableFuture<?> afterValue(int made, @Nullable Object value) {
                return followedBy(picky.afterValue(made, value), attempts::began);
              }
            });
  }

  /** The same pause, with the note taken before whoever waits for it goes on. */
  @SuppressWarnings("FutureReturnValueIgnored") // These actions cannot fail.
  private @Nullable CompletableFuture<?> followedBy(
      @Nullable CompletableFuture<?> pause, Runnable note) {
    if (pause == null) {
      return null;
    }
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    pause.whenComplete(
        (value, failure) -> {
          if (failure == null) {
            tell(note);
            over.complete(true);
          } else {
            over.completeExceptionally(failure);
          }
        });
    over.whenComplete((value, failure) -> pause.cancel(false));
    return over;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Taking a note cannot fail.
  public <T extends @Nullable Object> @Nullable Object when(
      Supplier<CompletableFuture<T>> signal, Then<T> then) throws Throwable {
    return next()
        .when(
            () -> {
              CompletableFuture<T> future = signal.get();
              future.whenComplete((value, failure) -> noteIfRefusal(failure));
              return future;
            },
            (T value) -> decide(then, value));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Taking a note cannot fail.
  public @Nullable Object until(Supplier<CompletableFuture<Throwable>> signal) throws Throwable {
    return next()
        .until(
            () -> {
              CompletableFuture<Throwable> future = signal.get();
              future.thenAccept(this::noteIfRefusal);
              return future;
            });
  }

  @Override
  public @Nullable Object proceed() throws Throwable {
    return next().proceed();
  }

  @Override
  public @Nullable Object proceed(@Nullable Object... arguments) throws Throwable {
    return next().proceed(arguments);
  }

  @Override
  public @Nullable Object observe(Completion completion) throws Throwable {
    return next().observe(completion);
  }

  @Override
  public @Nullable Object observeEachRun(Supplier<Completion> begin) throws Throwable {
    return next().observeEachRun(begin);
  }

  @Override
  public @Nullable Object map(Then<@Nullable Object> change) throws Throwable {
    return next().map(change);
  }

  @Override
  public Object target() {
    return call.target();
  }

  @Override
  public @Nullable Object[] arguments() {
    return call.arguments();
  }

  @Override
  public boolean isSuperCall() {
    return call.isSuperCall();
  }

  @Override
  public <T extends @Nullable Object> T once(Supplier<T> value) {
    return call.once(value);
  }
}
