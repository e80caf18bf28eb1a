package shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.client.RestClient;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@ExtendWith(OutputCaptureExtension.class)
class ShopTest {
  private final RestClient stranger;
  private final RestClient admin;

  ShopTest(@Value("${local.server.port}") int port) {
    stranger =
        RestClient.builder()
            .baseUrl("http://127.0.0.1:" + port)
            .defaultStatusHandler(status -> true, (request, response) -> {})
            .build();
    admin =
        stranger.mutate().defaultHeaders(headers -> headers.setBasicAuth("admin", "admin")).build();
  }

  private static String get(RestClient client, String path) {
    return text(client.get().uri(path));
  }

  private String post(String path, Map<String, ?> body) {
    return text(admin.post().uri(path).contentType(MediaType.APPLICATION_JSON).body(body));
  }

  private static String text(RestClient.RequestHeadersSpec<?> request) {
    ResponseEntity<String> answer = request.retrieve().toEntity(String.class);
    return answer.getStatusCode().value() + " " + answer.getBody();
  }

  @Test
  void builtInsAndAnOwnDecoratorRun() {
    assertThat(get(stranger, "/orders/x")).startsWith("401");
    assertThat(get(admin, "/orders/2")).isEqualTo("200 costs 6!");
    assertThat(get(admin, "/orders/2")).isEqualTo("200 costs 6!");
    assertThat(get(admin, "/orders/0"))
        .startsWith("400")
        .contains("\"detail\":\"count must be greater than 0\"");
    assertThat(get(admin, "/orders/100")).startsWith("400").contains("#count < 100");
    assertThat(get(admin, "/actuator/metrics/garnish.method.calls")).contains("\"value\":1.0");
    assertThat(get(admin, "/actuator/metrics/garnish.method.duration")).contains("\"value\":4.0");
  }

  @Test
  void aRouteIsServedUnderTheLoginCheckThatARuleAttaches() {
    assertThat(get(stranger, "/stock/level")).startsWith("401");
    assertThat(get(admin, "/stock/level")).isEqualTo("200 {\"level\":7}");
  }

  @Test
  void theTableAndTheConsoleAreServed() {
    assertThat(get(admin, "/actuator/routes"))
        .contains(
            "\"handler\":\"shop.Orders#order\"", "\"name\":\"suffix\"", "\"path\":\"/fn/up\"");
    assertThat(get(admin, "/actuator/decorators")).contains("\"diagnostics\":[]");
    assertThat(get(admin, "/garnish/"))
        .contains("content=\"/actuator/routes\"", "garnish-writable", "garnish-csrf-token");
    assertThat(get(admin, "/garnish/uPlot.esm.js")).startsWith("200");
    assertThat(List.of("/actuator/routes", "/actuator/decorators/capture/calls", "/garnish/"))
        .allSatisfy(path -> assertThat(get(stranger, path)).startsWith("401"));
    get(admin, "/fn/up");
    await()
        .untilAsserted(
            () -> assertThat(get(admin, "/actuator/routes/traffic")).contains("\"GET /fn/up\""));
  }

  @Test
  void loggingIsAttachedLiveAndRemoved(CapturedOutput output) {
    assertThat(post("/actuator/decorators/logging", Map.of("enabled", true, "rout", "/thread")))
        .startsWith("400")
        .contains("Did you mean 'route'?");
    assertThat(post("/actuator/decorators/logging", Map.of("enabled", true, "route", "/thread")))
        .startsWith("200")
        .contains("\"by\":\"admin\"");
    String thread = get(stranger, "/thread");
    assertThat(text(admin.delete().uri("/actuator/decorators/logging?route=/thread")))
        .startsWith("204");
    get(stranger, "/thread");

    assertThat(output.toString()).containsOnlyOnce("Orders#thread() ->");
    assertThat(thread.contains("VirtualThread")).isEqualTo(Runtime.version().feature() >= 21);
  }
}
