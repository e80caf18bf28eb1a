package dev.garnish.result;

import static dev.garnish.result.FlowFamily.isFlow;
import static java.util.Objects.requireNonNull;

import dev.garnish.Call;
import dev.garnish.context.CallerContext;
import dev.garnish.context.Deadline;
import dev.garnish.context.Deadlines;
import dev.garnish.context.Work;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * One method's results: which kinds it can return, and each of {@link Call}'s operations on them.
 *
 * <p>An operation has two parts. The method's own run is blocking work like any other. What it
 * returns may then be a later result, whose {@link ResultKind} does the rest. The declared type
 * matters only where an answer is needed before the method has run, and in that a replacement must
 * fit it. Whatever is handed to a kind, to be run later, takes the caller's context along.
 */
public final class Results {
  private static final List<KindFamily> FAMILIES = KindFamily.findAll();
  private static final boolean WEB =
      KindFamily.isPresent("org.springframework.http.ResponseEntity");

  private final Class<?> declared;
  private final boolean suspends;

  /** The families of later result that the declared type allows. */
  private final List<KindFamily> families;

  private final boolean mayBeLater;

  /** For the body of a response entity; null if the method returns none whose body comes later. */
  private final @Nullable Results body;

  private final @Nullable ResultKind declaredKind;

  private Results(
      Class<?> declared,
      List<KindFamily> families,
      @Nullable Results body,
      @Nullable ResultKind declaredKind,
      boolean suspends) {
    this.declared = declared;
    this.families = families;
    this.body = body;
    this.declaredKind = declaredKind;
    this.suspends = suspends;
    this.mayBeLater = body != null || !families.isEmpty();
  }

  /** For a method as a class has it, so that an inherited {@code T} is known. */
  public static Results of(Method method, Class<?> owner) {
    if (KotlinDetector.isSuspendingFunction(method)) {
      return ofSuspendFunction(method, owner);
    }
    ResolvableType generic = ResolvableType.forMethodReturnType(method, owner);
    ResolvableType type =
        generic.resolve() == null ? ResolvableType.forClass(method.getReturnType()) : generic;
    Class<?> declared = type.toClass();
    if (declared == Callable.class && isHandler(method)) {
      return ofType(declared, List.of(CallableKind.OF_HANDLER));
    }
    return WEB && EntityKind.mayBe(declared)
        ? ofEntity(declared, type.getGeneric(0).toClass())
        : ofType(declared, familiesOf(declared));
  }

  private static Results ofType(Class<?> declared, List<KindFamily> families) {
    return new Results(declared, families, null, kindOf(declared, declared, families), false);
  }

  /** For a response entity, or a type such as {@code Object} that may turn out to be one. */
  private static Results ofEntity(Class<?> declared, Class<?> bodyType) {
    List<KindFamily> families = familiesOf(declared);
    Results body = ofType(bodyType, familiesOf(bodyType));
    if (!body.mayBeLater) {
      return ofType(declared, families);
    }
    ResultKind ofBody = body.declaredKind == null ? null : new EntityKind(body.declaredKind);
    ResultKind kind = EntityKind.is(declared) ? ofBody : kindOf(declared, declared, families);
    return new Results(declared, families, body, kind, false);
  }

  /** Its layers see a {@code Mono} of its value, or a {@code Flux} if that is a flow. */
  private static Results ofSuspendFunction(Method method, Class<?> owner) {
    ResolvableType continuation =
        ResolvableType.forMethodParameter(method, method.getParameterCount() - 1, owner);
    ResultKind kind = null;
    if (Suspension.BRIDGED) {
      kind = isFlow(continuation.getGeneric(0).toClass()) ? ReactorKind.FLUX : ReactorKind.MONO;
    }
    return new Results(Object.class, familiesOf(Object.class), null, kind, true);
  }

  private static List<KindFamily> familiesOf(Class<?> declared) {
    return FAMILIES.stream().filter(family -> family.mayBe(declared)).toList();
  }

  /** Whether Spring MVC writes the method's result, and so takes one of any type. */
  public static boolean isHandler(Method method) {
    return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
        .isPresent("org.springframework.web.bind.annotation.RequestMapping");
  }

  /** False if every result is a plain value, so that no operation need look at one. */
  public boolean mayBeLater() {
    return mayBeLater;
  }

  /** Whether it is a Kotlin suspend function, whose last argument is its continuation. */
  public boolean suspends() {
    return suspends;
  }

  /**
   * Whether it is a suspend function that returns one value and not a flow. Its layers then see a
   * {@code Mono}.
   */
  public boolean suspendsForOneValue() {
    return suspends && Suspension.BRIDGED && declaredKind == ReactorKind.MONO;
  }

  /**
   * Whether the layer needs kotlinx-coroutines-reactor, and that is missing. A flow can be watched
   * without it.
   */
  public boolean lacksCoroutinesReactor(boolean onlyWatches) {
    return !Suspension.BRIDGED && (suspends || (!onlyWatches && isFlow(declared)));
  }

  /**
   * Null for a plain value, and for a later one whose replacement would not be of the declared
   * type.
   */
  private static @Nullable ResultKind kindOf(
      Class<?> actual, Class<?> declared, List<KindFamily> families) {
    for (KindFamily family : families) {
      ResultKind kind = family.kindOf(actual, declared);
      if (kind != null) {
        return kind;
      }
    }
    return null;
  }

  private @Nullable ResultKind kindOfResult(@Nullable Object result) {
    if (!mayBeLater || result == null) {
      return null;
    }
    if (body != null && EntityKind.is(result.getClass())) {
      ResultKind inner = body.kindOfResult(EntityKind.bodyOf(result));
      return inner == null ? null : new EntityKind(inner);
    }
    return kindOf(result.getClass(), declared, families);
  }

  /** Whether the signature says that the value comes later. */
  public boolean isDeclaredLater() {
    return suspends || declaredKind != null;
  }

  /** Whether it is a future, a publisher or the like, and not a plain value. */
  public boolean isLater(@Nullable Object result) {
    return kindOfResult(result) != null;
  }

  /** Whether the result's work starts anew for each consumer. */
  public boolean isLazy(@Nullable Object result) {
    ResultKind kind = kindOfResult(result);
    return kind != null && kind.isLazy();
  }

  /**
   * Whether a wait may put the method on another thread even with {@link Waiting#HERE}, because its
   * result is lazy and no subscriber may be blocked.
   */
  public boolean mayChangeThreadsAfterAWait() {
    return declaredKind != null
        && declaredKind.canProceedLater()
        && declaredKind.isLazy()
        && !(declaredKind instanceof CallableKind);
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

  /**
   * Tells of the result's end, at once if it is a plain value.
   *
   * @param intercepts whether it is to hear before the caller, for which the result may be replaced
   */
  public @Nullable Object watch(
      @Nullable Object result, long start, Call.Completion completion, boolean intercepts) {
    Object watched = result == null ? null : watchLater(result, start, completion, intercepts);
    if (watched != null) {
      return watched;
    }
    completion.completed(result, null, System.nanoTime() - start);
    return result;
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Object watchLater(
      Object result, long start, Call.Completion completion, boolean intercepts) {
    if (body != null && EntityKind.is(result.getClass())) {
      Object content = EntityKind.bodyOf(result);
      Call.Completion ofBody =
          (value, failure, nanos) ->
              completion.completed(
                  failure == null ? EntityKind.withBody(value, result) : null, failure, nanos);
      Object watched = content == null ? null : body.watchLater(content, start, ofBody, intercepts);
      return watched == null
          ? null
          : watched == content ? result : EntityKind.withBody(watched, result);
    }
    ResultKind kind = kindOf(result.getClass(), declared, families);
    if (kind != null) {
      return intercepts
          ? kind.intercept(result, start, completion)
          : kind.watch(result, start, completion);
    }
    for (KindFamily family : families) {
      Object watched = family.watchOnly(result, declared, start, completion);
      if (watched != null) {
        return watched;
      }
    }
    return null;
  }

  /**
   * Watches the work with a new completion for each run. A lazy result begins one only when it is
   * run, since a publisher that nobody subscribes to would never end it.
   */
  public @Nullable Object watchEachRun(Work work, Supplier<Call.Completion> begin)
      throws Throwable {
    boolean lazy =
        !suspends && (isFlow(declared) || (declaredKind != null && declaredKind.isLazy()));
    Call.Completion begun = lazy ? null : begin.get();
    long start = System.nanoTime();
    Object result;
    try {
      result = work.run();
    } catch (Throwable failure) {
      (begun != null ? begun : begin.get()).completed(null, failure, System.nanoTime() - start);
      throw failure;
    }
    ResultKind kind = kindOfResult(result);
    if (result == null || suspends || !(lazy || (kind != null && kind.isLazy()))) {
      return watch(result, start, begun != null ? begun : begin.get(), false);
    }
    if (begun != null) {
      begun.completed(result, null, System.nanoTime() - start);
    }
    return kind != null
        ? kind.watchEachRun(result, begin)
        : isFlow(declared) ? Coroutines.watchEachCollection(result, begin) : result;
  }

  /** Makes a plain value into a result of the declared kind. */
  public @Nullable Object fit(@Nullable Object given) {
    boolean fits = suspends ? Suspension.is(given) : declared.isInstance(given);
    return declaredKind == null || fits ? given : declaredKind.of(given);
  }

  /** A lazy result has the deadlines of whoever runs it, and any other those of the call. */
  private static <T extends @Nullable Object> Call.Then<T> inContext(
      ResultKind kind, Call.Then<T> later) {
    CallerContext caller = CallerContext.capture();
    Deadlines deadlines = kind.isLazy() ? null : Deadlines.current();
    return input ->
        caller.run(
            () -> deadlines == null ? later.apply(input) : deadlines.run(() -> later.apply(input)));
  }

  @SuppressWarnings("NullAway") // It does not read the nullness of a type argument.
  public @Nullable Object map(@Nullable Object result, Call.Then<@Nullable Object> change)
      throws Throwable {
    ResultKind kind = kindOfResult(result);
    if (kind != null) {
      return kind.map(requireNonNull(result), inContext(kind, change));
    }
    return result == null && declaredKind != null ? null : change.apply(result);
  }

  public @Nullable Object recover(Work work, Call.Then<Throwable> recovery) throws Throwable {
    Object result;
    try {
      result = work.run();
    } catch (Throwable failure) {
      return fit(recoverUnlessGivenUp(failure, recovery));
    }
    ResultKind kind = kindOfResult(result);
    return kind == null
        ? result
        : kind.recover(
            requireNonNull(result),
            inContext(kind, failure -> recoverUnlessGivenUp(failure, recovery)));
  }

  private static @Nullable Object recoverUnlessGivenUp(
      Throwable failure, Call.Then<Throwable> recovery) throws Throwable {
    if (Attempts.isGivenUp(failure)) {
      throw failure;
    }
    return recovery.apply(failure);
  }

  public @Nullable Object retry(Work work, Call.Backoff backoff) throws Throwable {
    for (int number = 1; ; number++) {
      Object result;
      try {
        result = attempt(number, work, backoff);
      } catch (Throwable failure) {
        CompletableFuture<?> pause =
            new Attempts(number, next -> work.run(), backoff).pauseAfter(number, failure);
        if (declaredKind != null && declaredKind.canProceedLater()) {
          return after(
              pause, declaredKind, laterAttempts(number + 1, null, declaredKind, work, backoff));
        }
        Signals.await(pause);
        continue;
      }
      ResultKind kind = kindOfResult(result);
      return kind == null
          ? result
          : kind.retry(result, laterAttempts(number, result, kind, work, backoff));
    }
  }

  private @Nullable Object attempt(int number, Work work, Call.Backoff backoff) throws Throwable {
    if (number > 1) {
      Attempts.checkDeadlines();
    }
    if (!(backoff instanceof Call.Backoff.OfValues picky)) {
      return work.run();
    }
    return map(
        work.run(),
        value -> {
          CompletableFuture<?> pause =
              Deadlines.current().hasPassed() ? null : picky.afterValue(number, value);
          if (pause != null) {
            throw new Attempts.UnwantedValue(pause);
          }
          return value;
        });
  }

  /** The attempts from {@code first} on. {@code made} is that attempt's result, if it has run. */
  private Attempts laterAttempts(
      int first, @Nullable Object made, ResultKind kind, Work work, Call.Backoff backoff) {
    Call.Then<Integer> next = inContext(kind, number -> attempt(number, work, backoff));
    return new Attempts(
        first, number -> made != null && number == first ? made : next.apply(number), backoff);
  }

  private static <T extends @Nullable Object> Object after(
      CompletableFuture<T> pause, ResultKind kind, Attempts rest) {
    return kind.when(() -> pause, (T now) -> kind.retry(null, rest), Waiter.NOBODY);
  }

  public <T extends @Nullable Object> @Nullable Object when(
      Supplier<CompletableFuture<T>> signal, Call.Then<T> next, Waiter waiter) throws Throwable {
    if (declaredKind == null || !declaredKind.canProceedLater()) {
      return fit(next.apply(Signals.await(signal.get(), waiter)));
    }
    if (declaredKind.isLazy()) {
      return declaredKind.when(signal, inContext(declaredKind, next), waiter);
    }
    CompletableFuture<T> awaited = signal.get();
    if (!awaited.isDone() && waiter.waiting().blocksThisThread()) {
      try {
        Signals.await(awaited, waiter);
      } catch (Throwable refusal) {
        return declaredKind.failed(refusal);
      }
    }
    if (awaited.isDone() && !awaited.isCompletedExceptionally()) {
      // Nothing to wait for, so the method throws or returns as it would without this layer.
      return fit(next.apply(awaited.join()));
    }
    return declaredKind.when(() -> awaited, inContext(declaredKind, next), waiter);
  }

  public @Nullable Object until(
      Work work, Supplier<CompletableFuture<Throwable>> signal, Waiter waiter) throws Throwable {
    CompletableFuture<Throwable> end = signal.get();
    boolean handedOn = false;
    try {
      Object result = Interruption.run(work, end, waiter);
      ResultKind kind = kindOfResult(result);
      if (kind == null) {
        return result;
      }
      handedOn = !kind.isLazy();
      return kind.until(
          requireNonNull(result),
          handedOn ? () -> end : () -> Deadline.following(end, signal.get()),
          waiter);
    } catch (Throwable failure) {
      // A method that blocks before it returns its future times out as that future would.
      if (declaredKind != null
          && declaredKind.canProceedLater()
          && Deadlines.NONE.with(end).hasPassed()) {
        return declaredKind.failed(failure);
      }
      throw failure;
    } finally {
      if (!handedOn) {
        end.cancel(false);
      }
    }
  }
}
