package dev.garnish.builtin.timeout;

import static dev.garnish.testing.Refused.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.test.GarnishKit;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Time passes inside the methods. */
class TimeoutDecoratorTest {
  private final GarnishKit kit = GarnishKit.builder().build();
  private final Slow work = kit.garnish().decorate(new Slow());

  static class Slow {
    @Timeout("3s")
    public String outer(Supplier<String> body) {
      return body.get();
    }

    @Timeout("2s")
    public String middle(Supplier<String> body) {
      return body.get();
    }

    @Timeout("1s")
    public String inner(Supplier<String> body) {
      return body.get();
    }

    @Timeout("1s")
    public CompletableFuture<String> future(Runnable blocking) {
      blocking.run();
      return CompletableFuture.completedFuture("late");
    }
  }

  @AfterEach
  void stop() {
    kit.close();
  }

  /** As a read on a classic socket does, which no interrupt ends. */
  private String sitFor(int seconds) {
    kit.advance(Duration.ofSeconds(seconds));
    return "done";
  }

  @Test
  void noInterruptOutlivesNestedTimeouts() {
    assertRefused(504, () -> work.outer(() -> work.inner(() -> sitFor(4))));
  }

  @Test
  void anOuterInterruptIsNotLostThroughALevelThatHasNotFired() {
    AtomicBoolean interrupted = new AtomicBoolean();
    assertRefused(
        504,
        () ->
            work.middle(
                () -> {
                  catchThrowable(() -> work.outer(() -> work.inner(() -> sitFor(2))));
                  interrupted.set(Thread.currentThread().isInterrupted());
                  return "";
                }));
    assertThat(interrupted).isTrue();
  }

  @Test
  void aFuturesMethodThatBlocksPastItsTimeoutGivesAFailedFuture() {
    CompletableFuture<String> answer = work.future(() -> kit.advance(Duration.ofSeconds(2)));

    assertThatThrownBy(answer::join).cause().hasMessage("This took too long.");
  }
}
