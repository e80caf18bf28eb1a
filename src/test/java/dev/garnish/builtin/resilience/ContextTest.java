package dev.garnish.builtin.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.Tracing;
import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.testing.App;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Wherever a limit or a retry runs the method, it sees its caller. The threads for that are
 * bounded, and stop.
 */
class ContextTest {
  static class Who {
    static String see() {
      Authentication user = SecurityContextHolder.getContext().getAuthentication();
      return (user == null ? null : user.getName())
          + " "
          + MDC.get("order")
          + " "
          + (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request
              ? request.getRequest().getRequestURI()
              : null);
    }

    @Bulkhead(10)
    @CircuitBreaker
    @RateLimit(value = "1/1h", per = RateLimit.Per.CALLER)
    public Mono<String> mono() {
      return Mono.just(see());
    }

    @Retry(delay = "1ms")
    public CompletableFuture<String> retried(AtomicInteger runs, Supplier<String> more) {
      return runs.incrementAndGet() == 1
          ? CompletableFuture.failedFuture(new IllegalStateException())
          : CompletableFuture.completedFuture(see() + more.get());
    }

    @Retry(delay = "1h")
    public CompletableFuture<String> slowly(AtomicInteger runs) {
      runs.incrementAndGet();
      return CompletableFuture.failedFuture(new IllegalStateException());
    }

    @Bulkhead(1)
    public CompletableFuture<String> single(CompletableFuture<String> work) {
      return work;
    }

    @CircuitBreaker(window = 2)
    public Flux<Integer> numbers(boolean fails) {
      return fails ? Flux.error(new IllegalStateException()) : Flux.range(1, 5);
    }

    @RateLimit("1/1h")
    public Callable<String> job() {
      return () -> "done";
    }

    @Bulkhead(value = 1, maxWait = "1h")
    public CompletableFuture<String> queued() {
      return new CompletableFuture<>();
    }

    @Tracing
    public Mono<String> traced() {
      return Mono.just("traced");
    }

    @Tracing
    public Callable<String> tracedTask() {
      return () -> "traced";
    }
  }

  private static <T> T as(String user, Supplier<T> call) {
    SecurityContextHolder.getContext()
        .setAuthentication(new TestingAuthenticationToken(user, "", "ROLE_A"));
    MDC.put("order", "7");
    RequestContextHolder.setRequestAttributes(
        new ServletRequestAttributes(new MockHttpServletRequest("GET", "/order")));
    try {
      return call.get();
    } finally {
      SecurityContextHolder.clearContext();
      MDC.clear();
      RequestContextHolder.resetRequestAttributes();
    }
  }

  private static App start() {
    return App.plain(Who.class)
        .init(context -> context.registerBean(ObservationRegistry.class, Spans::create))
        .start();
  }

  /** Counts the observations that are open. */
  static class Spans implements ObservationHandler<Observation.Context> {
    static final AtomicInteger OPEN = new AtomicInteger();
    static final AtomicInteger STARTED = new AtomicInteger();

    static ObservationRegistry create() {
      ObservationRegistry registry = ObservationRegistry.create();
      registry.observationConfig().observationHandler(new Spans());
      return registry;
    }

    @Override
    public boolean supportsContext(Observation.Context context) {
      return true;
    }

    @Override
    public void onStart(Observation.Context context) {
      OPEN.incrementAndGet();
      STARTED.incrementAndGet();
    }

    @Override
    public void onStop(Observation.Context context) {
      OPEN.decrementAndGet();
    }
  }

  @Test
  void aMonoThatIsSubscribedToElsewhereSeesItsCallerAndSpendsThatOnesAllowance() {
    try (App app = start()) {
      for (String user : List.of("ann", "bob")) {
        assertThat(
                as(user, app.bean(Who.class)::mono)
                    .subscribeOn(Schedulers.boundedElastic())
                    .block())
            .isEqualTo(user + " 7 /order");
      }
    }
  }

  @Test
  void aLaterAttemptSeesItsCallerAndTheTrace() {
    try (App app = start()) {
      ObservationRegistry registry = app.bean(ObservationRegistry.class);
      CompletableFuture<String> answer =
          Observation.createNotStarted("order", registry)
              .observe(
                  () ->
                      as(
                          "ann",
                          () ->
                              app.bean(Who.class)
                                  .retried(
                                      new AtomicInteger(),
                                      () ->
                                          " "
                                              + registry
                                                  .getCurrentObservation()
                                                  .getContext()
                                                  .getName())));

      assertThat(answer.join()).isEqualTo("ann 7 /order order");
    }
  }

  @Test
  void attemptsThatBlockTakeFewThreads() {
    CompletableFuture<String> release = new CompletableFuture<>();
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    try (App app = start()) {
      Supplier<String> block =
          () ->
              Thread.currentThread().getName().startsWith("garnish")
                      && threads.add(Thread.currentThread())
                  ? release.join()
                  : "";
      List<CompletableFuture<String>> calls =
          Stream.generate(() -> app.bean(Who.class).retried(new AtomicInteger(), block))
              .limit(300)
              .toList();
      await().until(() -> threads.size() >= 64);
      release.complete("");

      assertThat(calls).map(CompletableFuture::join).containsOnly("null null null");
      assertThat(threads).hasSize(64);
    } finally {
      release.complete("");
    }
  }

  @Test
  void aRetryStopsWithItsApplication() {
    AtomicInteger runs = new AtomicInteger();
    CompletableFuture<String> answer;
    try (App app = start()) {
      answer = app.bean(Who.class).slowly(runs);
    }

    assertThatThrownBy(answer::join).hasMessageContaining("The application has stopped");
    assertThat(runs).hasValue(1);
  }

  @Test
  void layersFinishBeforeTheCallerGoesOn() {
    try (App app = start()) {
      Who who = app.bean(Who.class);
      CompletableFuture<String> work = new CompletableFuture<>();
      CompletableFuture<String> chained =
          who.single(work)
              .thenCompose(first -> who.single(CompletableFuture.completedFuture("second")));
      work.complete("first");
      assertThat(chained.join()).isEqualTo("second");
    }
  }

  @Test
  void aStreamThatItsCallersLeaveEarlyCountsAsASuccess() {
    try (App app =
        App.plain(Who.class).with("garnish.decorators.circuit-breaker.failure-rate=60").start()) {
      Who who = app.bean(Who.class);
      for (int i = 0; i < 4; i++) {
        assertThat(who.numbers(false).take(2).count().block()).isEqualTo(2);
        assertThatThrownBy(who.numbers(true)::blockLast).isInstanceOf(IllegalStateException.class);
      }
    }
  }

  @Test
  void aSpanBeginsOnlyWhenALazyResultIsRun() throws Exception {
    try (App app = start()) {
      int before = Spans.STARTED.get();
      Mono<String> mono = app.bean(Who.class).traced();
      Callable<String> task = app.bean(Who.class).tracedTask();
      assertThat(Spans.STARTED).hasValue(before);

      assertThat(List.of(mono.block(), mono.block(), task.call())).containsOnly("traced");
      assertThat(Spans.STARTED).hasValue(before + 3);
      assertThat(Spans.OPEN).hasValue(0);
    }
  }

  @Test
  void aServicesCallableMeetsItsLimitEachTimeThatItRunsEvenIfARequestMadeIt() throws Exception {
    try (App app = start()) {
      Callable<String> job = as("ann", app.bean(Who.class)::job);

      assertThat(job.call()).isEqualTo("done");
      assertThatThrownBy(job::call).isInstanceOf(CallRefusedException.class);
    }
  }

  @Test
  void aCallThatWaitsForABulkheadIsRefusedWhenTheApplicationStops() {
    CompletableFuture<String> waiting;
    try (App app = start()) {
      assertThat(app.bean(Who.class).queued()).isNotDone();
      waiting = app.bean(Who.class).queued();
    }

    assertThat(waiting).isCompletedExceptionally();
  }
}
