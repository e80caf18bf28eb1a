package dev.garnish.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.garnish.engine.LayerView;
import dev.garnish.settings.OverrideStore;
import dev.garnish.settings.StoredOverride;
import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class OverridesOverHttpTest {
  private static final String ENDPOINT = "/actuator/decorators";
  private static App app;
  private static Http http;

  @BeforeAll
  static void start() {
    app = App.secured(Shop.class).start();
    http = app.http().as("admin");
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @AfterEach
  void removeOverrides() {
    report().get("overrides").findValuesAsText("decorator").stream()
        .distinct()
        .forEach(name -> http.send("DELETE", ENDPOINT + "/" + name));
  }

  private static JsonNode report() {
    return http.get(ENDPOINT).json();
  }

  private static JsonNode set(String decorator, String body) {
    Http.Answer answer = http.post(ENDPOINT + "/" + decorator, body);
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    return answer.json();
  }

  @Test
  void onePostLogsAnUndecoratedRouteUntilItsTtlRunsOut(CapturedOutput output) {
    JsonNode override =
        set(
            "logging",
            "{'enabled': true, 'route': '/ping', 'ttl': '3s', 'options': 'level=warn,"
                + " value=probe'}");
    http.get("/ping");
    assertThat(output).containsPattern("WARN .*\\[probe] Shop#ping\\(\\) -> \"pong\"");
    assertThat(
            Duration.between(
                Instant.parse(override.get("createdAt").asText()),
                Instant.parse(override.get("expiresAt").asText())))
        .hasSeconds(3);
    assertThat(app.layers("#ping").get(0).options().get("level"))
        .isEqualTo(new LayerView.OptionView("warn", "override", "override by admin"));

    await()
        .untilAsserted(
            () ->
                assertThat(report().at("/changes/0/what").asText()).startsWith("expired logging"));
    http.get("/ping");
    assertThat(output.toString())
        .containsOnlyOnce("[probe]")
        .contains("Settings changed by admin: set logging.enabled=true");
    assertThat(report().at("/changes/1/by").asText()).isEqualTo("admin");
  }

  @Test
  void newOptionsKeepAnOverridesAttachmentAndExpiry() {
    JsonNode first = set("logging", "{'enabled': true, 'route': '/ping', 'ttl': 'PT1H30M'}");
    JsonNode second = set("logging", "{'route': '/ping', 'options': 'level=warn'}");

    assertThat(second.get("expiresAt")).isEqualTo(first.get("expiresAt"));
    assertThat(app.stack("#ping")).containsExactly("logging");
    assertThat(app.layers("#ping").get(0).options().get("level").value()).isEqualTo("warn");
  }

  @Test
  void withoutATargetAnOverrideAttachesNothingAndTheLatestWins() {
    set("logging", "{'enabled': true}");
    assertThat(app.stack("#ping")).isEmpty();

    set("logging", "{'enabled': false}");
    set("logging", "{'enabled': true, 'method': '*Shop#pay'}");
    assertThat(app.stack("#add")).containsExactly("route", "logging off", "call-count");
    assertThat(app.stack("#pay")).containsExactly("logging");
    assertThat(report().get("overrides")).hasSize(2);

    assertThat(http.send("DELETE", ENDPOINT + "/logging?method=*Shop.pay").status()).isEqualTo(204);
    assertThat(app.stack("#pay")).containsExactly("logging off");
    assertThat(report().at("/changes/0/by").asText()).isEqualTo("admin");
    assertThat(http.send("DELETE", ENDPOINT + "/logging?route=/pay").problem(404))
        .isEqualTo("logging has no such override. Its overrides are for all methods.");
  }

  @Test
  void aRemovalByAnotherSpellingIsToldTheOneThatWasUsed() {
    set("logging", "{'enabled': true, 'route': 'GET /ping'}");

    assertThat(http.send("DELETE", ENDPOINT + "/logging?route=/ping").problem(404))
        .isEqualTo("logging has no such override. Its overrides are for 'GET /ping'.");
  }

  @Test
  void aRouteThatIsOffIs404BeforeBindingAndComesBack() {
    set("route", "{'enabled': false, 'route': '/add'}");
    assertThat(http.get("/add?a=x").problem(404)).isEqualTo("Nothing is served at this path.");
    set("route", "{'enabled': true, 'route': '/**'}");
    assertThat(http.get("/add?a=1&b=2").body()).isEqualTo("3");
    assertThat(app.stack("#ping")).isEmpty();
  }

  @Test
  void masksCanOnlyBeExtended(CapturedOutput output) {
    set("logging", "{'route': '/pay', 'options': 'mask=city,street,result=false'}");
    http.get("/pay?card=4111&city=Oslo");
    set("logging", "{'route': '/pay', 'options': 'mask='}");
    http.get("/pay?card=4111&city=Bergen");

    assertThat(output)
        .contains("pay(card=***, city=***) in", "pay(card=***, city=\"Bergen\")")
        .doesNotContain("4111");
  }

  @Test
  void aUsersObserverCanBeAttachedAndItsSecretOptionIsNotShown(CapturedOutput output) {
    set("notify", "{'enabled': true, 'route': '/ping', 'options': 'apiKey=zebra'}");

    assertThat(app.stack("#ping")).containsExactly("notify");
    assertThat(report() + http.get("/actuator/routes").body() + output)
        .contains("api-key=***")
        .doesNotContain("zebra");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          loging      | {'enabled': true}                               | 400 | unknown decorator 'loging'. Did you mean 'logging'?
          logging     | {}                                              | 400 | there is nothing to change
          logging     | {'enabled': 'maybe'}                            | 400 | enabled: 'maybe' is not true or false
          logging     | {'enabled': false, 'rout': '/add'}              | 400 | unknown field 'rout'. Did you mean 'route'?
          logging     | {'enabled': false, 'name': 'timing'}            | 400 | name goes in the path alone
          logging     | {'enabled': true, 'level': 'warn'}              | 400 | 'level' is an option, and options go in one string
          logging     | {'options': {'level': 'warn'}}                  | 400 | without lists or objects inside it
          logging     | {'enabled': false, 'route': ''}                 | 400 | route is blank
          logging     | {'enabled': true, 'route': '/pong'}             | 400 | '/pong' matches no route. Did you mean '/ping'?
          logging     | {'enabled': true, 'route': 'POST /ping'}        | 400 | matches no route
          logging     | {'enabled': true, 'method': 'shop.Nothing.*'}   | 400 | matches no method
          logging     | {'enabled': true, 'method': 'execution(* *(..))'} | 400 | is not a method pattern
          logging     | {'enabled': true, 'route': '/a', 'method': 'b'} | 400 | not both
          logging     | {'route': '/ping', 'options': 'level=debug'}    | 400 | logging is not on '/ping'. To attach it
          logging     | {'enabled': false, 'ttl': '10'}                 | 400 | ttl: '10' is not a duration with a unit
          logging     | {'enabled': false, 'ttl': '0s'}                 | 400 | ttl must be a duration above zero
          logging     | {'enabled': false, 'ttl': '999999999d'}         | 400 | up to 365d
          logging     | {'options': 'levl=debug'}                       | 400 | Did you mean 'level'?
          logging     | {'options': 'debug'}                            | 400 | 'debug' is not name=value
          logging     | {'options': 'value=<script>'}                   | 400 | value: a value set here is
          logging     | {'options': 'value=${user.home}'}               | 400 | value: a value set here is
          logging     | {'options': 'value=#{1}'}                       | 400 | value: a value set here is
          timing      | {'options': 'slow=soon'}                        | 400 | slow must be a duration
          notify      | {'enabled': true, 'route': '/**'}               | 400 | Shop#pay: @Notify cannot run: not for payments.
          memoize     | {'enabled': true, 'route': '/ping'}             | 400 | only where it already is
          memoize     | {'options': 'max-size=1'}                       | 403 | memoize is a behaviour
          login-check | {'enabled': false}                              | 403 | login-check is a protection
          guard       | {'enabled': true, 'route': '/ping', 'options': 'value=true'} | 403 | guard is a protection
          """)
  void aWrongRequestSaysWhatIsWrongAndChangesNothing(
      String decorator, String body, int status, String detail) {
    JsonNode before = report();

    assertThat(http.post(ENDPOINT + "/" + decorator, body).problem(status)).contains(detail);

    for (String part : List.of("methods", "overrides", "changes")) {
      assertThat(report().get(part)).isEqualTo(before.get(part));
    }
  }

  @Test
  void theThousandAndFirstOverrideIsRefused() {
    Instant now = Instant.now();
    OverrideStore store = app.bean(OverrideStore.class);
    IntStream.range(0, 1000)
        .forEach(
            i ->
                store.put(
                    new StoredOverride(
                        "logging", "/gone/" + i, "", "true", "", "filler", now, null)));

    assertThat(http.post(ENDPOINT + "/timing", "{'enabled': true, 'route': '/ping'}").problem(409))
        .contains("1000 overrides");
    assertThat(http.send("DELETE", ENDPOINT + "/logging").status()).isEqualTo(204);
  }

  @Test
  void theEndpointIsReadOnlyAndTheConsoleOffByDefault() {
    try (App plain = App.web(Shop.class).without("management.endpoint.decorators.access").start()) {
      assertThat(plain.http().get(ENDPOINT).status()).isEqualTo(200);
      assertThat(plain.http().post(ENDPOINT + "/logging", "{'enabled': false}").status())
          .isIn(404, 405);
      assertThat(plain.stack("#pay")).containsExactly("logging");
      assertThat(plain.http().get("/garnish/").status()).isEqualTo(404);
      assertThat(plain.http().get("/actuator/routes/traffic").status()).isEqualTo(404);
    }
  }
}
