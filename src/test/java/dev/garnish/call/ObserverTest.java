package dev.garnish.call;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Timing;
import dev.garnish.testing.App;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.pause.PauseDetector;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@ExtendWith(OutputCaptureExtension.class)
class ObserverTest {

  @Timing
  @Logging
  @CallCount
  static class Work {
    public Object fail(Throwable failure) throws Throwable {
      throw failure;
    }

    public CompletionStage<String> stage(CompletableFuture<String> future) {
      return future;
    }

    public Mono<String> mono(Mono<String> mono) {
      return mono;
    }

    public Flux<Integer> flux(Flux<Integer> flux) {
      return flux;
    }

    public Callable<String> callable(Callable<String> callable) {
      return callable;
    }
  }

  private App app;
  private Work work;

  @BeforeEach
  void start() {
    app = App.plain(Work.class).start();
    work = app.bean(Work.class);
  }

  @AfterEach
  void stop() {
    app.close();
  }

  private long timed(String method, String exception) {
    Timer timer =
        app.meters()
            .find("garnish.method.duration")
            .tags("method", method, "exception", exception)
            .timer();
    return timer == null ? 0 : timer.count();
  }

  @Test
  void theVerySameFailureReachesTheCallerAndIsRecorded() {
    for (Throwable failure : List.of(new IOException("checked"), new StackOverflowError())) {
      assertThatThrownBy(() -> work.fail(failure)).isSameAs(failure);
      assertThat(timed("fail", failure.getClass().getSimpleName())).isOne();
    }
    assertThat(timed("fail", "none")).isZero();
  }

  @Test
  void aFutureIsRecordedWhenItCompletes(CapturedOutput output) {
    CompletableFuture<String> future = new CompletableFuture<>();
    assertThat(work.stage(future)).isSameAs(future);
    work.stage(future.thenApply(text -> text.substring(99)));
    assertThat(timed("stage", "none")).isZero();

    future.complete("done");
    assertThat(timed("stage", "none")).isOne();
    assertThat(timed("stage", "StringIndexOutOfBoundsException")).isOne();
    assertThat(output).contains("Work#stage(future=<CompletableFuture>) -> \"done\"");
  }

  @Test
  void aFutureCanStillBeCancelledOrNull() {
    CompletableFuture<String> future = new CompletableFuture<>();
    work.stage(future).toCompletableFuture().cancel(true);

    assertThat(future).isCancelled();
    assertThat(timed("stage", "CancellationException")).isOne();
    assertThat(work.stage(null)).isNull();
    assertThat(work.mono(null)).isNull();
  }

  @Test
  void aPublisherIsRecordedForEachSubscriptionAndNeverSubscribedTo() {
    AtomicInteger subscriptions = new AtomicInteger();
    Mono<String> mono = work.mono(Mono.fromSupplier(() -> "n" + subscriptions.incrementAndGet()));
    assertThat(subscriptions).hasValue(0);
    assertThat(timed("mono", "none")).isZero();

    assertThat(List.of(mono.block(), mono.block())).containsExactly("n1", "n2");
    assertThat(timed("mono", "none")).isEqualTo(2);
    assertThat(work.flux(Flux.range(1, 3)).collectList().block()).containsExactly(1, 2, 3);
    assertThat(timed("flux", "none")).isOne();
    assertThatThrownBy(() -> work.flux(Flux.error(new ArithmeticException())).blockLast())
        .isInstanceOf(ArithmeticException.class);
    assertThat(timed("flux", "ArithmeticException")).isOne();
  }

  @Test
  void cancellingASubscriptionReachesItsSource() {
    AtomicInteger cancelled = new AtomicInteger();
    work.mono(Mono.<String>never().doOnCancel(cancelled::incrementAndGet)).subscribe().dispose();
    work.flux(Flux.<Integer>never().doOnCancel(cancelled::incrementAndGet)).subscribe().dispose();

    assertThat(cancelled).hasValue(2);
    assertThat(
            List.of(timed("mono", "CancellationException"), timed("flux", "CancellationException")))
        .containsOnly(1L);
  }

  @Test
  void aCallableIsRecordedWhenItIsCalled() throws Exception {
    Callable<String> callable = work.callable(() -> "done");
    assertThat(timed("callable", "none")).isZero();

    assertThat(callable.call()).isEqualTo("done");
    assertThat(timed("callable", "none")).isOne();
  }

  static class BrokenAtRegistration {
    @Bean
    MeterRegistry broken() {
      MeterRegistry registry = new SimpleMeterRegistry();
      registry
          .config()
          .onMeterAdded(
              meter -> {
                if (meter.getId().getName().startsWith("garnish.")) {
                  throw new IllegalStateException("broken");
                }
              });
      return registry;
    }
  }

  static class BrokenAtRecording {
    @Bean
    MeterRegistry broken() {
      return new SimpleMeterRegistry() {
        @Override
        protected Counter newCounter(Meter.Id id) {
          return Mockito.mock(
              Counter.class,
              call -> {
                throw new IllegalStateException("broken");
              });
        }

        @Override
        protected Timer newTimer(
            Meter.Id id, DistributionStatisticConfig config, PauseDetector pauses) {
          return Mockito.mock(
              Timer.class,
              call -> {
                throw new IllegalStateException("broken");
              });
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {BrokenAtRegistration.class, BrokenAtRecording.class})
  void aRegistryThatThrowsCostsOneWarningAndNoCall(Class<?> registry, CapturedOutput output) {
    try (App broken = App.plain(Work.class, registry).start()) {
      for (int i = 0; i < 5; i++) {
        assertThat(broken.bean(Work.class).mono(Mono.just("fine")).block()).isEqualTo("fine");
      }
      assertThat(output.toString().lines())
          .filteredOn(line -> line.contains(": @Timing "))
          .hasSize(1);
      assertThat(output.toString().lines())
          .filteredOn(line -> line.contains(": @CallCount "))
          .hasSize(1);
    }
  }

  @Decoration(kind = Decoration.Kind.OBSERVER)
  @Retention(RUNTIME)
  @interface Rogue {
    String value() default "";
  }

  static class RogueDecorator implements Decorator<Rogue> {
    @Override
    public Layer decorate(Rogue options, DecoratedMethod method) {
      return switch (options.value()) {
        case "throws" ->
            call -> {
              throw new AssertionError();
            };
        case "skips" -> call -> "forged";
        case "rewrites" -> call -> call.proceed() + "!";
        case "repeats" -> call -> "" + call.proceed() + call.proceed();
        case "arguments" -> call -> call.proceed("forged");
        default -> call -> catchThrowable(call::proceed);
      };
    }
  }

  static class Watched {
    private int calls;

    @Rogue
    public String echo(String text) {
      calls++;
      return text.toLowerCase(Locale.ROOT) + calls;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"throws", "skips", "rewrites", "repeats", "arguments", "swallows"})
  void aUsersObserverCannotChangeACallEither(String mischief) {
    try (App own =
        App.plain(Watched.class, RogueDecorator.class)
            .with("garnish.decorators.rogue.value=" + mischief)
            .start()) {
      Watched watched = own.bean(Watched.class);

      assertThat(List.of(watched.echo("a"), watched.echo("b"))).containsExactly("a1", "b2");
      assertThatThrownBy(() -> watched.echo(null)).isInstanceOf(NullPointerException.class);
      assertThat(own.warnings()).singleElement().asString().contains("Watched#echo: @Rogue");
    }
  }
}
