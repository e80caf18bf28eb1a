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
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Today's demo on the settings file, the Redis keys and the database that a release left behind.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ReleasedDemo {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  private final Path release;
  private Program redis;
  private int redisPort;
  private App app;
  private Http admin;

  ReleasedDemo(String version) {
    release = RELEASED.resolve(version);
  }

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    redisPort = Program.freePort();
    redis = Program.redis(folder, redisPort);
    // The entries with a ttl must outlive this test.
    setHash(
        "garnish:garnish-demo:overrides",
        lines("redis-hash.txt").stream().map(line -> line.replace("expires=20", "expires=21")));
    Files.copy(RELEASED.resolve("0.1.0/comments.mv.db"), folder.resolve("comments.mv.db"));
    app =
        App.demo()
            .with(
                "spring.datasource.url=jdbc:h2:file:" + folder.resolve("comments"),
                "garnish.config-file=" + release.resolve("settings.yml"),
                "garnish.store=redis",
                "spring.data.redis.host=127.0.0.1",
                "spring.data.redis.port=" + redisPort)
            .start();
    admin = app.http().as("admin", "sample-admin");
  }

  @AfterAll
  void stop() throws Exception {
    for (AutoCloseable each : new AutoCloseable[] {app, redis}) {
      if (each != null) {
        each.close();
      }
    }
  }

  Http admin() {
    return admin;
  }

  void setHash(String key, Stream<String> fields) throws Exception {
    Stream<String> command =
        Stream.of(Program.find("redis-cli"), "-p", "" + redisPort, "hset", key);
    Program.run(0, release, Map.of(), Stream.concat(command, fields).toArray(String[]::new));
  }

  List<String> lines(String file) throws IOException {
    return Files.readAllLines(release.resolve(file));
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
    List.of("/ping", "/quote?kilos=2", "/quote?kilos=0").forEach(admin::get);
    Set<String> names = new TreeSet<>();
    new ObjectMapper()
        .readTree(new File("target/classes/META-INF/spring-configuration-metadata.json"))
        .findValuesAsText("name")
        .forEach(name -> names.add("property " + name));
    for (RoutingTable.Row row : app.bean(RoutingTable.class).rows()) {
      String methods = row.methods().isEmpty() ? "*" : String.join(",", row.methods());
      names.add("route " + methods + " " + row.path());
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                admin.get("/actuator/routes/history").json().get("snapshots").findValue("GET /ping")
                    != null);
    for (String endpoint :
        List.of(
            "routes",
            "decorators",
            "routes/traffic",
            "routes/history",
            "decorators/capture/calls")) {
      String path = "/actuator/" + endpoint;
      addFields(admin.get(path).json(), "field " + path + " ", names);
    }
    addFields(
        admin
            .post("/actuator/decorators/timing", "{'enabled': true, 'route': '/help', 'ttl': '1m'}")
            .json(),
        "field POST /actuator/decorators ",
        names);
    admin.send("DELETE", "/actuator/decorators/timing?route=/help");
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
