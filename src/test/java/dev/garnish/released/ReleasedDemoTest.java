package dev.garnish.released;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import dev.garnish.testing.Program;
import dev.garnish.web.RoutingTable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Today's demo on the settings file, the Redis hash and the database that 0.1.0 left behind. */
class ReleasedDemoTest {
  private static final Path RELEASED = Path.of("src/test/resources/released/0.1.0");

  private static Program redis;
  private static App app;
  private static Http admin;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    int port = Program.freePort();
    redis = Program.redis(folder, port);
    List<String> command =
        new ArrayList<>(
            List.of(
                Program.find("redis-cli"),
                "-p",
                "" + port,
                "hset",
                "garnish:garnish-demo:overrides"));
    // The one entry with a ttl must outlive this test.
    lines("redis-hash.txt").forEach(line -> command.add(line.replace("expires=20", "expires=21")));
    Program.run(0, folder, Map.of(), command.toArray(String[]::new));
    Files.copy(RELEASED.resolve("comments.mv.db"), folder.resolve("comments.mv.db"));
    app =
        App.demo()
            .with(
                "spring.datasource.url=jdbc:h2:file:" + folder.resolve("comments"),
                "garnish.config-file=" + RELEASED.resolve("settings.yml"),
                "garnish.store=redis",
                "spring.data.redis.host=127.0.0.1",
                "spring.data.redis.port=" + port)
            .start();
    admin = app.http().as("admin", "sample-admin");
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable each : new AutoCloseable[] {app, redis}) {
      if (each != null) {
        each.close();
      }
    }
  }

  private static List<String> lines(String file) throws IOException {
    return Files.readAllLines(RELEASED.resolve(file));
  }

  @Test
  void theFileAndTheHashGiveTheOptionsThatTheyGave() throws IOException {
    JsonNode report = admin.get("/actuator/decorators").json();
    Set<String> inForce = new TreeSet<>();
    for (JsonNode method : report.get("methods")) {
      for (JsonNode layer : method.get("decorators")) {
        for (Map.Entry<String, JsonNode> option : layer.get("options").properties()) {
          inForce.add(
              "%s %s.%s=%s (%s)"
                  .formatted(
                      method.get("method").asText(),
                      layer.get("name").asText(),
                      option.getKey(),
                      option.getValue().get("value"),
                      option.getValue().get("scope").asText()));
        }
      }
    }

    assertThat(inForce).containsAll(lines("in-force.txt"));
    assertThat(report.get("overrides").findValuesAsText("id"))
        .containsExactlyInAnyOrderElementsOf(
            lines("redis-hash.txt").stream().filter(line -> !line.startsWith("v=")).toList());
    assertThat(app.http().get("/ping").status()).isEqualTo(401);
  }

  @Test
  void theCommentsAreWhole() {
    assertThat(admin.get("/comments").json().get("comments"))
        .map(
            comment ->
                Stream.of("id", "author", "createdAt", "text")
                    .map(field -> comment.get(field).asText())
                    .collect(joining(" ")))
        .containsExactly(
            "2 admin 2026-12-18T19:53:18.027Z Grüße, \"世界\" 🌿\nsecond line",
            "1 user 2026-12-18T19:53:17.897Z first");
  }

  @Test
  void noPropertyRouteFieldOrMeterHasGone() throws IOException {
    admin.get("/ping");
    Set<String> names = new TreeSet<>();
    new ObjectMapper()
        .readTree(new File("target/classes/META-INF/spring-configuration-metadata.json"))
        .findValuesAsText("name")
        .forEach(name -> names.add("property " + name));
    for (RoutingTable.Row row : app.bean(RoutingTable.class).rows()) {
      String methods = row.methods().isEmpty() ? "*" : String.join(",", row.methods());
      names.add("route " + methods + " " + row.path());
    }
    await().until(() -> !admin.get("/actuator/routes/traffic").json().get("routes").isEmpty());
    for (String endpoint : List.of("routes", "decorators", "routes/traffic")) {
      String path = "/actuator/" + endpoint;
      addFields(admin.get(path).json(), "field " + path + " ", names);
    }
    admin
        .get("/actuator/prometheus")
        .body()
        .lines()
        .filter(line -> line.startsWith("garnish"))
        .forEach(
            line ->
                names.add(
                    "meter " + line.replaceFirst("\\{", " ").replaceAll("=\"[^\"]*\"|}.*", "")));

    assertThat(names).containsAll(lines("names.txt"));
  }

  /** Keys that are data, such as an option's name, stand as a star. */
  private static void addFields(JsonNode node, String path, Set<String> names) {
    if (node.isArray()) {
      node.forEach(item -> addFields(item, path + "[]", names));
    }
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      String inner =
          path + "/" + (path.matches(".*/(options|defaults|routes)") ? "*" : field.getKey());
      names.add(inner);
      addFields(field.getValue(), inner, names);
    }
  }
}
