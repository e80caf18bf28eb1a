package dev.garnish.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import dev.garnish.testing.Program;
import java.io.File;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** The compose file, the alert rules and the dashboard, as far as they run without containers. */
class MonitoringTest {
  private static final Path ROOT = Path.of("").toAbsolutePath();

  @Test
  void theComposeFileIsValidPinnedCheckedUnprivilegedAndOnLoopback() throws Exception {
    String compose = Program.find("docker-compose");
    Map<String, String> passwords =
        Stream.of("DEMO_USER", "DEMO_ADMIN", "REDIS", "POSTGRES", "GRAFANA")
            .collect(Collectors.toMap(name -> name + "_PASSWORD", name -> "secret"));
    String resolved = Program.run(0, ROOT, passwords, compose, "config");
    JsonNode services = new ObjectMapper().valueToTree(new Yaml().load(resolved)).get("services");

    assertThat(services.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder(
            "demo-1", "demo-2", "redis", "postgres", "prometheus", "grafana");
    for (JsonNode service : services) {
      assertThat(
              service.has("build") || service.get("image").asText().matches(".*:v?\\d+\\.\\d+.*"))
          .isTrue();
      assertThat(service.has("healthcheck")).isTrue();
      assertThat(service.get("user").asText()).isNotIn("0", "root");
      assertThat(service.path("ports")).allMatch(port -> port.toString().contains("127.0.0.1"));
    }
    assertThat(Program.run(1, ROOT, Map.of("REDIS_PASSWORD", ""), compose, "config"))
        .contains("_PASSWORD");
  }

  @Test
  void theRulesPassPromtoolAndFireWhenTheyShould() throws Exception {
    String promtool = Program.find("promtool");
    assertThat(
            Program.run(
                0, ROOT, Map.of(), promtool, "check", "config", "config/prometheus/prometheus.yml"))
        .contains("4 rules found");
    assertThat(
            Program.run(
                0, ROOT, Map.of(), promtool, "test", "rules", "src/test/resources/alerts-test.yml"))
        .contains("SUCCESS");
  }

  @Test
  void everyDashboardQueryReturnsDataFromARealScrape(@TempDir Path folder) throws Exception {
    String program = Program.find("prometheus");
    String address = "127.0.0.1:" + Program.freePort();
    List<String> queries =
        new ObjectMapper()
            .readTree(new File("config/grafana/dashboards/garnish.json"))
            .findValuesAsText("expr");
    try (App demo = App.demo().with("garnish.decorators.validate.enabled=false").start()) {
      Files.copy(Path.of("config/prometheus/alerts.yml"), folder.resolve("alerts.yml"));
      Files.writeString(
          folder.resolve("prometheus.yml"),
          Files.readString(Path.of("config/prometheus/prometheus.yml"))
              .replace("5s", "1s")
              .replaceFirst(
                  "\\[\"demo-1.*]",
                  "[\"" + demo.http().base().substring("http://".length()) + "\"]"));
      try (Program server =
          Program.start(
              folder,
              Map.of(),
              program,
              "--config.file=prometheus.yml",
              "--storage.tsdb.path=data",
              "--web.listen-address=" + address)) {
        server.awaitOutput("Server is ready");
        Http prometheus = new Http("http://" + address);

        await()
            .atMost(Duration.ofMinutes(1))
            .untilAsserted(
                () -> {
                  Stream.of("/calc/add?a=1&b=2", "/calc/divide?a=1&b=0", "/fib?n=9")
                      .forEach(demo.http()::get);
                  assertThat(queries)
                      .hasSizeGreaterThan(10)
                      .allSatisfy(
                          query ->
                              assertThat(values(prometheus, query))
                                  .as(query)
                                  .isNotEmpty()
                                  .doesNotContain("NaN"));
                  assertThat(
                          values(
                              prometheus,
                              "ALERTS{alertname='GarnishProtectionOff', decorator='validate'}"))
                      .containsExactly("1");
                });
      }
    }
  }

  private static List<String> values(Http prometheus, String query) {
    String filled = query.replace("$application", "garnish-demo").replace("$__rate_interval", "1m");
    JsonNode results =
        prometheus
            .get("/api/v1/query?query=" + URLEncoder.encode(filled, UTF_8))
            .json()
            .at("/data/result");
    return results.findValues("value").stream().map(sample -> sample.get(1).asText()).toList();
  }
}
