package dev.garnish.builtin.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.live.Overrides;
import dev.garnish.result.ManualTime;
import dev.garnish.settings.StoredOverride;
import dev.garnish.test.GarnishKit;
import dev.garnish.testing.App;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.client.HttpServerErrorException;

/** The finer options of retry, fallback and the limits, on a manual clock. */
class OptionsTest {
  private final GarnishKit kit = GarnishKit.builder().build();
  private final Service service = kit.garnish().decorate(new Service());

  static class Service {
    @Retry(when = "#result == null")
    public CompletableFuture<String> polled(Iterator<String> answers) {
      return CompletableFuture.completedFuture(answers.next());
    }

    @Retry(
        on = IOException.class,
        except = EOFException.class,
        causes = true,
        retryAfter = true,
        maxDelay = "1m")
    public CompletableFuture<String> called(Throwable failure) {
      return CompletableFuture.failedFuture(failure);
    }

    @Fallback(value = "instead", except = ArithmeticException.class)
    public CompletableFuture<CompletableFuture<String>> nested(
        CompletableFuture<CompletableFuture<String>> work) {
      return work;
    }

    CompletableFuture<CompletableFuture<String>> instead(
        CompletableFuture<CompletableFuture<String>> work) {
      return CompletableFuture.completedFuture(CompletableFuture.completedFuture("instead"));
    }

    @RateLimit(value = "1/3s", key = "#tenant")
    public void keyed(String tenant) {}

    @RateLimit(value = "1/1h", per = RateLimit.Per.CALLER)
    public void mine() {}

    @Bulkhead(value = 1, maxWait = "1s", maxWaiting = 1)
    public CompletableFuture<String> queued() {
      return new CompletableFuture<>();
    }
  }

  @AfterEach
  void stop() {
    kit.close();
    SecurityContextHolder.clearContext();
  }

  private String afterPauses(CompletableFuture<String> call) {
    kit.advance(Duration.ofSeconds(10));
    return call.getNow("not done");
  }

  @Test
  void anUnwantedResultIsRetriedAndTheLastOneIsGiven() {
    assertThat(afterPauses(service.polled(Arrays.asList(null, null, "ready").iterator())))
        .isEqualTo("ready");
    assertThat(afterPauses(service.polled(Arrays.asList(null, null, null, "ready").iterator())))
        .isNull();
  }

  private static Throwable asking(String retryAfter) {
    HttpHeaders headers = new HttpHeaders();
    headers.set("retry-after", retryAfter);
    return new IOException(
        HttpServerErrorException.create(
            HttpStatus.SERVICE_UNAVAILABLE, "", headers, new byte[0], null));
  }

  @Test
  void causesCountAndRetryAfterSetsThePauseOrEndsTheAttempts() {
    assertThat(service.called(new UncheckedIOException(new EOFException())))
        .isCompletedExceptionally();
    assertThat(service.called(asking("61"))).isCompletedExceptionally();
    assertThat(service.called(asking("Fri, 1 Jan 2100 00:00:00 GMT"))).isCompletedExceptionally();

    CompletableFuture<String> threeAttempts =
        service.called(new IllegalStateException(asking("40")));
    kit.advance(Duration.ofSeconds(79));
    assertThat(threeAttempts).isNotDone();
    kit.advance(Duration.ofSeconds(1));
    assertThat(threeAttempts).isDone();
  }

  @Test
  void aFallbackSparesWhatItExceptsAndFlattensNoFuture() {
    assertThat(
            service
                .nested(CompletableFuture.completedFuture(CompletableFuture.completedFuture("own")))
                .join()
                .join())
        .isEqualTo("own");
    assertThat(
            service
                .nested(CompletableFuture.failedFuture(new CancellationException()))
                .join()
                .join())
        .isEqualTo("instead");
    assertThat(service.nested(CompletableFuture.failedFuture(new ArithmeticException())))
        .isCompletedExceptionally();
  }

  @Test
  void eachKeyHasItsAllowanceWhichARetuneLeavesSpent() {
    try (App app = App.plain(Service.class, ManualTime.class).start()) {
      Service bean = app.bean(Service.class);
      List<String> tenants = Arrays.asList("a", "b", null, "c".repeat(10_000));
      tenants.forEach(bean::keyed);
      Instant now = Instant.now();
      app.bean(Overrides.class)
          .set(
              new StoredOverride(
                  "rate-limit",
                  "",
                  "*.keyed",
                  "",
                  "value=1/1h",
                  "test",
                  now,
                  now.plusSeconds(3600)));
      app.bean(ManualTime.class).pass(Duration.ofSeconds(4));

      assertThat(tenants)
          .allSatisfy(
              tenant ->
                  assertThatThrownBy(() -> bean.keyed(tenant))
                      .isInstanceOf(CallRefusedException.class));
      assertThat(app.layers("#keyed").get(0).options().get("key").value()).isEqualTo("#tenant");
    }
  }

  @Test
  void loginsWithoutANameAreNotEachANewCaller() {
    SecurityContextHolder.getContext()
        .setAuthentication(new TestingAuthenticationToken("", "one", "ROLE_A"));
    service.mine();
    SecurityContextHolder.getContext()
        .setAuthentication(new TestingAuthenticationToken("", "another", "ROLE_A"));

    assertThatThrownBy(service::mine).isInstanceOf(CallRefusedException.class);
  }

  @Test
  void aBulkheadsQueueHasItsLength() {
    assertThat(List.of(service.queued(), service.queued(), service.queued()))
        .map(CompletableFuture::isDone)
        .containsExactly(false, false, true);
  }

  @Retry
  static class Doubtful {
    @Fallback("other")
    public String hidden(List<String> names) {
      return "";
    }

    String other(List<Integer> numbers) {
      return "";
    }

    public Future<String> plain() {
      return null;
    }

    @Transactional
    public void write() {}

    public void twice() {
      write();
    }
  }

  @Test
  void stacksThatDoLessThanTheySeemToAreWarnedOf() {
    try (App doubtful = App.plain(Doubtful.class).with("garnish.weaving=true").start()) {
      assertThat(String.join("\n", doubtful.warnings()))
          .contains(
              "hidden: its class's @Retry runs outside its @Fallback",
              "would take a java.util.List<java.lang.String> for a"
                  + " java.util.List<java.lang.Integer>",
              "plain: @Retry may see only the call that returns its Future",
              "Doubtful#write on 'this'. Its decorators run for that call, but its @Transactional"
                  + " does not")
          .hasLineCount(4);
    }
  }
}
