package dev.garnish.builtin.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.Timing;
import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** What a limit makes of a failure, and how its refusal reaches the caller, over HTTP. */
@ExtendWith(OutputCaptureExtension.class)
class FaultsTest {
  private static final AtomicInteger TIDIED = new AtomicInteger();
  private static App app;

  static class ApiError extends RuntimeException {
    final int status;

    ApiError(int status) {
      this.status = status;
    }
  }

  @ResponseStatus(HttpStatus.GONE)
  static class Gone extends RuntimeException {}

  static class Store {
    @Retry(delay = "1ms")
    @CircuitBreaker(window = 2)
    public String find(int status) {
      throw new ApiError(status);
    }
  }

  @RestController
  static class Items {
    @Autowired private Store store;

    @GetMapping("/item")
    String item(@RequestParam String how, @RequestParam int status) {
      throw switch (how) {
        case "status" -> new ResponseStatusException(HttpStatusCode.valueOf(status));
        case "annotated" -> new Gone();
        case "remote" ->
            new IllegalStateException(new HttpClientErrorException(HttpStatusCode.valueOf(status)));
        default -> new ApiError(status);
      };
    }

    @GetMapping("/later")
    CompletableFuture<String> later(@RequestParam int status) {
      return CompletableFuture.supplyAsync(
          () -> {
            throw new ApiError(status);
          });
    }

    @GetMapping("/mono")
    Mono<String> mono(@RequestParam int status) {
      return Mono.error(new ApiError(status));
    }

    @GetMapping("/callable")
    Callable<String> callable(@RequestParam int status) {
      return () -> {
        throw new ApiError(status);
      };
    }

    @GetMapping("/callable-thread")
    Callable<Boolean> callableThread() {
      boolean onRequestThread = Thread.currentThread().getName().startsWith("http-");
      return () -> onRequestThread;
    }

    @GetMapping("/tidy")
    DeferredResult<List<String>> tidy() {
      List<String> items = new CopyOnWriteArrayList<>(List.of("a"));
      DeferredResult<List<String>> result = new DeferredResult<>();
      result.onCompletion(
          () -> {
            items.clear();
            TIDIED.incrementAndGet();
          });
      result.setResult(items);
      return result;
    }

    @GetMapping("/beneath")
    String beneath(@RequestParam int status) {
      return store.find(status);
    }

    @GetMapping("/fine")
    String fine() {
      return "fine";
    }

    @GetMapping("/written")
    @RateLimit("1/1h")
    String written() {
      return "written";
    }
  }

  @RestController
  static class OwnFormat {
    @GetMapping("/own")
    @Bulkhead(0)
    String own() {
      return "own";
    }

    @ExceptionHandler
    String any(Exception failure) {
      return "catch-all";
    }
  }

  @RestControllerAdvice(assignableTypes = OwnFormat.class)
  static class OwnRefusals {
    @ExceptionHandler(CallRefusedException.class)
    ResponseEntity<String> refused(CallRefusedException refusal) {
      return ResponseEntity.status(refusal.status()).body("our format");
    }
  }

  static class Gatekeeper extends OncePerRequestFilter {
    @Override
    protected void doFilterInternal(
        HttpServletRequest request, HttpServletResponse response, FilterChain chain)
        throws ServletException, IOException {
      help();
      chain.doFilter(request, response);
    }

    public void help() {}
  }

  @RestControllerAdvice
  static class Errors {
    @ExceptionHandler
    ResponseEntity<Map<String, Integer>> error(ApiError error) {
      return ResponseEntity.status(error.status).body(Map.of("error", error.status));
    }

    @Timing
    @ModelAttribute
    public void beforeEveryHandler() {}
  }

  @BeforeAll
  static void start() {
    app =
        App.web(
                Items.class,
                Store.class,
                Errors.class,
                OwnFormat.class,
                OwnRefusals.class,
                Gatekeeper.class)
            .start();
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @AfterEach
  void removeOverrides() {
    List.of("circuit-breaker", "rate-limit", "bulkhead", "timeout", "capture")
        .forEach(name -> app.http().send("DELETE", "/actuator/decorators/" + name));
  }

  private static Http.Answer attach(String limit, String route, String options) {
    return app.http()
        .post(
            "/actuator/decorators/" + limit,
            "{'enabled': true, 'route': '%s', 'options': '%s', 'ttl': '1h'}"
                .formatted(route, options));
  }

  private static List<Integer> statuses(String path, int calls) {
    return Stream.generate(() -> app.http().get(path).status()).limit(calls).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/item?how=status&status=404",
        "/item?how=annotated&status=0",
        "/item?how=remote&status=404",
        "/item?how=handled&status=404",
        "/later?status=409",
        "/callable?status=422",
        "/mono?status=400"
      })
  void theCallersMistakesOpenNoBreaker(String path) {
    attach("circuit-breaker", path.substring(0, path.indexOf('?')), "window=2");

    assertThat(statuses(path, 6)).doesNotContain(503);
  }

  @Test
  void idleLimitsLeaveAHandlerOnItsThreadAndItsCleaningUpUntilAfterTheAnswer() {
    Map.of(
            "circuit-breaker",
            "window=9",
            "rate-limit",
            "value=99/1s",
            "bulkhead",
            "value=9",
            "timeout",
            "value=1m")
        .forEach(
            (limit, options) ->
                List.of("/callable-thread", "/tidy")
                    .forEach(route -> attach(limit, route, options)));

    assertThat(app.http().get("/callable-thread").body()).isEqualTo("true");
    assertThat(app.http().get("/tidy").body()).isEqualTo("[\"a\"]");
    await().until(() -> TIDIED.get() == 1);
  }

  @Test
  void aCaptureSeesWhatAnEarlierLimitRefuses() {
    attach("bulkhead", "/fine", "value=0");
    attach("capture", "/fine", "keep=1");
    app.http().get("/fine");

    assertThat(app.http().get("/actuator/decorators/capture/calls").body())
        .contains("refused the call");
  }

  @Test
  void aWideLimitSparesFiltersAndControllerAdviceAndSaysSo() {
    String wide = "{'enabled': true, 'method': '%s', 'options': 'value=0', 'ttl': '1h'}";

    assertThat(
            app.http()
                .post("/actuator/decorators/bulkhead", wide.formatted("*FaultsTest.Errors.*"))
                .body())
        .contains("must name each without *");
    assertThat(
            app.http()
                .post("/actuator/decorators/bulkhead", wide.formatted("*FaultsTest.*"))
                .json()
                .get("notReached")
                .toString())
        .contains("must name each without *");
    assertThat(app.http().send("DELETE", "/actuator/decorators/bulkhead").status()).isEqualTo(204);
  }

  @Test
  void aDryRunDoesNotUndoASwitch() {
    app.http().post("/actuator/decorators/rate-limit", "{'enabled': false, 'route': '/written'}");

    assertThat(attach("rate-limit", "/written", "value=9/1s,dry-run=true").problem(409))
        .contains("switched off");
    assertThat(statuses("/written", 3)).containsOnly(200);
  }

  @Test
  void norOneThatHoldsAWiderOverrideOff() {
    attach("rate-limit", "/fin*", "value=1/1h");
    app.http().post("/actuator/decorators/rate-limit", "{'enabled': false, 'route': '/fine'}");

    assertThat(attach("rate-limit", "/fine", "value=9/1s,dry-run=true").status()).isEqualTo(409);
  }

  @Test
  void aDryRunCountsOnlyWhatItsPresentOptionsWouldRefuse() {
    attach("bulkhead", "/callable-thread", "value=0,dry-run=true");
    statuses("/callable-thread", 3);
    attach("bulkhead", "/callable-thread", "value=9,dry-run=true");

    assertThat(app.layers("#callableThread").get(0).state()).containsEntry("wouldRefuse", 0L);
  }

  @Test
  void norDoTheyBeneathTheHandlerWithARetryWhileTheSameClassWith500Does() {
    assertThat(statuses("/beneath?status=404", 4)).containsOnly(404);
    await().until(() -> app.http().get("/beneath?status=500").status() == 503);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/item?how=status&status=429|window=2",
        "/item?how=remote&status=408|window=2",
        "/item?how=handled&status=424|window=2",
        "/later?status=502|window=2",
        "/item?how=status&status=404|window=2,on=org.springframework.web.server.ResponseStatusException",
        "/fine?|window=2,slow=1ns"
      })
  void theServersOwnTroubleAndWhatIsNamedDoUntilTheOverrideIsDeleted(String path, String options) {
    String route = path.substring(0, path.indexOf('?'));
    attach("circuit-breaker", route, options);
    await().until(() -> app.http().get(path).status() == 503);

    removeOverrides();
    attach("circuit-breaker", route, options);
    assertThat(app.http().get(path).status()).isNotEqualTo(503);
  }

  @Test
  void anOverrideMayNameExceptionsAndRetuningIsQuiet(CapturedOutput output) {
    attach("circuit-breaker", "/item", "window=3");
    assertThat(
            attach(
                    "circuit-breaker",
                    "/item",
                    "window=2,except=java.io.IOException," + ApiError.class.getName())
                .status())
        .isEqualTo(200);

    assertThat(statuses("/item?how=handled&status=500", 5)).containsOnly(500);
    assertThat(attach("circuit-breaker", "/item", "except=java.lang.String").problem(400))
        .contains("is not an exception");
    assertThat(attach("rate-limit", "/item", "value=10/min").problem(400))
        .startsWith("value must end in a period")
        .contains("'10/min'");
    assertThat(output).doesNotContain("already registered");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rate-limit|value=1/1h|429",
        "bulkhead|value=0|503",
        "circuit-breaker|window=1,slow=1ns|503",
        "timeout|value=1ns|504"
      })
  void aDryRunCountsWhatTheRealLimitThenRefuses(String limit, String options, int status) {
    attach(limit, "/fine", options + ",dry-run=true");

    assertThat(statuses("/fine", 3)).containsOnly(200);
    assertThat((Long) app.layers("#fine").get(0).state().get("wouldRefuse"))
        .isGreaterThanOrEqualTo(2);
    assertThat(app.layers("#fine").get(0).state()).containsEntry("rejections", 0L);
    assertThat(
            app.meters()
                .get("garnish.limit.would.refuse")
                .tags("decorator", limit, "method", "fine")
                .counter()
                .count())
        .isGreaterThanOrEqualTo(2);

    attach(limit, "/fine", options);
    assertThat(app.http().get("/fine").status()).isEqualTo(status);
    assertThat(attach(limit, "/fine", options + ",dry-run=true").problem(409))
        .contains("never softens");
  }

  @Test
  void aWideDryRunLeavesALimitInForceAsItIs() {
    assertThat(attach("rate-limit", "/*", "value=100/1s,dry-run=true").body())
        .contains("Items#written (rate-limit is in force there");

    assertThat(statuses("/written", 2)).containsExactly(200, 429);
  }

  @Test
  void aBrowserGetsTheErrorPageAndAHandlerThatNamesRefusalsWins() {
    attach("bulkhead", "/item", "value=0");
    Http.Answer page =
        app.http()
            .with("Accept", "text/html,application/xhtml+xml,*/*;q=0.8")
            .get("/item?how=status&status=404");

    assertThat(page.status() + " " + page.header("Content-Type")).startsWith("503 text/html");
    assertThat(app.http().get("/item?how=status&status=404").problem(503)).contains("Too many");
    assertThat(app.http().get("/own"))
        .extracting(Http.Answer::status, Http.Answer::body)
        .containsExactly(503, "our format");
  }
}
