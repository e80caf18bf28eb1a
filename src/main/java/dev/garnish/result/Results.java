package dev.garnish.result;

import static java.util.Objects.requireNonNull;

import dev.garnish.Call;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * One method's results: which kinds it can return, and each of {@link Call}'s operations on them.
 *
 * <p>An operation has two parts. The method's own run is blocking work like any other. What it
 * returns may then be a later result, whose {@link ResultKind} does the rest. The declared type
 * matters only where an answer is needed before the method has run, and in that a replacement must
 * fit it.
 */
public final class Results {
  private static final boolean REACTOR = isPresent("reactor.core.publisher.Mono");
  private static final boolean MVC = isPresent("org.springframework.web.servlet.DispatcherServlet");
  private static final boolean WEB = isPresent("org.springframework.http.ResponseEntity");
  static final boolean COROUTINES = REACTOR && isPresent("kotlinx.coroutines.reactor.MonoKt");

  private final Class<?> declared;
  private final boolean suspends;
  private final boolean mayBeLater;

  /** For the body of a response entity; null if the method returns none whose body comes later. */
  private final @Nullable Results body;

  private final @Nullable ResultKind declaredKind;

  /** The rest of a call. */
  @FunctionalInterface
  public interface Work {
    @Nullable Object run() throws Throwable;
  }

  private Results(ResolvableType type, boolean suspends, boolean isBody) {
    this.declared = suspends ? Object.class : type.toClass();
    this.suspends = suspends;
    Results inside =
        WEB && !isBody && !suspends && EntityKind.mayBe(declared)
            ? new Results(type.getGeneric(0), false, true)
            : null;
    this.body = inside != null && inside.mayBeLater ? inside : null;
    this.mayBeLater =
        body != null
            || CompletionStage.class.isAssignableFrom(declared)
            || declared.isAssignableFrom(CompletableFuture.class)
            || declared == Callable.class
            || isFlow(declared)
            || (REACTOR && ReactorKind.mayBe(declared))
            || (MVC && AsyncRequest.mayBe(declared));
    if (suspends) {
      this.declaredKind =
          !COROUTINES ? null : isFlow(type.toClass()) ? ReactorKind.FLUX : ReactorKind.MONO;
    } else if (body != null && EntityKind.is(declared)) {
      this.declaredKind = body.declaredKind == null ? null : new EntityKind(body.declaredKind);
    } else {
      this.declaredKind = mayBeLater ? kindOf(declared) : null;
    }
  }

  /** For a method as a class has it, so that an inherited {@code T} is known. */
  public static Results of(Method method, Class<?> owner) {
    if (KotlinDetector.isSuspendingFunction(method)) {
      return new Results(
          ResolvableType.forMethodParameter(method, method.getParameterCount() - 1, owner)
              .getGeneric(0),
          true,
          false);
    }
    ResolvableType type = ResolvableType.forMethodReturnType(method, owner);
    return new Results(
        type.resolve() == null ? ResolvableType.forClass(method.getReturnType()) : type,
        false,
        false);
  }

  private static boolean isPresent(String className) {
    return ClassUtils.isPresent(className, Results.class.getClassLoader());
  }

  private static boolean isFlow(Class<?> type) {
    return type.getName().equals(Coroutines.FLOW);
  }

  /** False if every result is a plain value, so that no operation need look at one. */
  public boolean mayBeLater() {
    return mayBeLater;
  }

  /** Whether it is a Kotlin suspend function, whose last argument is its continuation. */
  public boolean suspends() {
    return suspends;
  }

  /** Whether it is one with a single value, for which a {@link Suspension} stands. */
  public boolean suspendsForOneValue() {
    return suspends && COROUTINES && declaredKind == ReactorKind.MONO;
  }

  /**
   * Whether a layer that only watches, or one that does more, needs a library that is not there.
   */
  public boolean lacksCoroutinesReactor(boolean onlyWatches) {
    return !COROUTINES && (suspends || (!onlyWatches && isFlow(declared)));
  }

  /**
   * Null for a plain value, and for a later one whose replacement would not be of the declared
   * type.
   */
  private @Nullable ResultKind kindOf(Class<?> actual) {
    if (CompletionStage.class.isAssignableFrom(actual)) {
      return declared.isAssignableFrom(CompletableFuture.class) ? FutureKind.INSTANCE : null;
    }
    if (declared == Callable.class) {
      return CallableKind.INSTANCE;
    }
    if (isFlow(declared)) {
      return COROUTINES ? new FlowKind() : null;
    }
    ResultKind reactive = REACTOR ? ReactorKind.of(actual, declared) : null;
    return reactive == null && MVC ? AsyncRequest.kindOf(actual, declared) : reactive;
  }

  private @Nullable ResultKind kindOfResult(@Nullable Object result) {
    if (!mayBeLater || result == null) {
      return null;
    }
    if (body != null && EntityKind.is(result.getClass())) {
      ResultKind inner = body.kindOfResult(EntityKind.bodyOf(result));
      return inner == null ? null : new EntityKind(inner);
    }
    return kindOf(result.getClass());
  }

  /**
   * Whether an observer that returns this in place of the result may merely have wrapped it to
   * watch it.
   */
  public boolean mayBeWatchedCopy(@Nullable Object result, @Nullable Object copy) {
    ResultKind kind = kindOfResult(result);
    return kind != null
        && kind.equals(kindOfResult(copy))
        && declared.isInstance(copy)
        && !(kind instanceof WrapperKind);
  }

  /** Tells of the result's end, at once if it is a plain value. */
  public @Nullable Object watch(@Nullable Object result, long start, Call.Completion completion) {
    Object watched = result == null ? null : watchLater(result, start, completion);
    if (watched != null) {
      return watched;
    }
    completion.completed(result, null, System.nanoTime() - start);
    return result;
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object watchLater(Object result, long start, Call.Completion completion) {
    if (body != null && EntityKind.is(result.getClass())) {
      Object content = EntityKind.bodyOf(result);
      Object watched =
          content == null
              ? null
              : body.watchLater(
                  content,
                  start,
                  (value, failure, nanos) ->
                      completion.completed(
                          failure == null ? EntityKind.withBody(value, result) : null,
                          failure,
                          nanos));
      return watched == null
          ? null
          : watched == content ? result : EntityKind.withBody(watched, result);
    }
    if (isFlow(declared)) {
      return Coroutines.watchFlow(result, start, completion);
    }
    ResultKind kind =
        result instanceof CompletionStage<?> ? FutureKind.INSTANCE : kindOf(result.getClass());
    if (kind != null) {
      return kind.watch(result, start, completion);
    }
    return MVC ? AsyncRequest.watchOnly(result, declared, start, completion) : null;
  }

  /** Makes a plain value into a result of the declared kind. */
  public @Nullable Object fit(@Nullable Object given) {
    boolean fits = suspends ? Suspension.is(given) : declared.isInstance(given);
    return declaredKind == null || fits ? given : declaredKind.of(given);
  }

  @SuppressWarnings("NullAway") // It does not read the nullness of a type argument.
  public @Nullable Object map(@Nullable Object result, Call.Then<@Nullable Object> change)
      throws Throwable {
    ResultKind kind = kindOfResult(result);
    if (kind != null) {
      return kind.map(requireNonNull(result), change);
    }
    return result == null && declaredKind != null ? null : change.apply(result);
  }

  public @Nullable Object recover(Work work, Call.Then<Throwable> recovery) throws Throwable {
    Object result;
    try {
      result = work.run();
    } catch (Throwable failure) {
      if (Attempts.isCancellation(failure)) {
        throw failure;
      }
      return fit(recovery.apply(failure));
    }
    ResultKind kind = kindOfResult(result);
    return kind == null ? result : kind.recover(requireNonNull(result), recovery);
  }

  public @Nullable Object retry(Work work, Call.Backoff backoff) throws Throwable {
    for (int number = 1; ; number++) {
      Object result;
      try {
        result = work.run();
      } catch (Throwable failure) {
        Attempts rest = new Attempts(number + 1, next -> work.run(), backoff);
        CompletableFuture<?> pause = rest.pauseAfter(number, failure);
        if (declaredKind != null && declaredKind.canProceedLater()) {
          return after(pause, declaredKind, rest);
        }
        Signals.await(pause);
        continue;
      }
      int first = number;
      ResultKind kind = kindOfResult(result);
      return kind == null
          ? result
          : kind.retry(
              result, new Attempts(first, next -> next == first ? result : work.run(), backoff));
    }
  }

  private static <T extends @Nullable Object> Object after(
      CompletableFuture<T> pause, ResultKind kind, Attempts rest) {
    return kind.when(() -> pause, (T now) -> kind.retry(null, rest));
  }

  public <T extends @Nullable Object> @Nullable Object when(
      Supplier<CompletableFuture<T>> signal, Call.Then<T> next) throws Throwable {
    return declaredKind != null && declaredKind.canProceedLater()
        ? declaredKind.when(signal, next)
        : fit(next.apply(Signals.await(signal.get())));
  }

  public @Nullable Object until(Work work, Supplier<CompletableFuture<Throwable>> signal)
      throws Throwable {
    CompletableFuture<Throwable> end = signal.get();
    boolean handedOn = false;
    try {
      Object result = Interruption.run(work, end);
      ResultKind kind = kindOfResult(result);
      if (kind == null) {
        return result;
      }
      handedOn = !kind.isLazy();
      return kind.until(requireNonNull(result), handedOn ? () -> end : signal);
    } finally {
      if (!handedOn) {
        end.cancel(false);
      }
    }
  }
}
