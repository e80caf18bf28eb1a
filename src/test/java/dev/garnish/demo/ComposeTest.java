package dev.garnish.demo;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.garnish.testing.Http;
import dev.garnish.testing.Postgres;
import dev.garnish.testing.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;
import org.yaml.snakeyaml.Yaml;

/**
 * The compose file's two demo instances, Redis and PostgreSQL, as plain processes. Each gets the
 * environment that the file gives it; only addresses and ports are changed, to loopback's.
 */
class ComposeTest {
  private static final Map<String, String> PASSWORDS =
      Stream.of("DEMO_USER", "DEMO_ADMIN", "REDIS", "POSTGRES", "GRAFANA")
          .collect(Collectors.toMap(name -> name + "_PASSWORD", name -> name + "-secret"));

  @TempDir Path folder;
  private final Deque<AutoCloseable> running = new ArrayDeque<>();
  private JsonNode services;

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable each : running) {
      each.close();
    }
  }

  /** As the file has it, with its variables filled in. */
  private static String resolve(JsonNode value) {
    return Pattern.compile("\\$\\{(\\w+):\\?[^}]*}")
        .matcher(value.asText())
        .replaceAll(variable -> PASSWORDS.get(variable.group(1)))
        .replace("$$", "$");
  }

  private Map<String, String> environmentOf(String service) {
    Map<String, String> environment = new HashMap<>();
    services
        .get(service)
        .get("environment")
        .properties()
        .forEach(variable -> environment.put(variable.getKey(), resolve(variable.getValue())));
    return environment;
  }

  private int startRedis() throws IOException {
    int port = Program.freePort();
    JsonNode command = services.at("/redis/command");
    String script =
        resolve(command.get(2)).replace("redis-server", Program.find("redis-server"))
            + " --bind 127.0.0.1 --port "
            + port;
    Program redis =
        Program.start(
            Files.createDirectory(folder.resolve("redis")),
            environmentOf("redis"),
            resolve(command.get(0)),
            resolve(command.get(1)),
            script);
    running.push(redis);
    redis.awaitOutput("Ready to accept connections");
    return port;
  }

  /** Does what the image does with its two variables. */
  private int startPostgres() throws Exception {
    Map<String, String> environment = environmentOf("postgres");
    Postgres postgres =
        new Postgres(
            folder, environment.get("POSTGRES_USER"), environment.get("POSTGRES_PASSWORD"));
    running.push(postgres);
    return postgres.port();
  }

  private Program startDemo(String service, int port, int redisPort, int postgresPort)
      throws IOException {
    Map<String, String> environment = environmentOf(service);
    assertThat(environment.put("SPRING_DATA_REDIS_HOST", "127.0.0.1")).isEqualTo("redis");
    environment.compute(
        "SPRING_DATASOURCE_URL",
        (name, url) -> url.replace("//postgres/", "//127.0.0.1:" + postgresPort + "/"));
    environment.putAll(
        Map.of(
            "SERVER_ADDRESS",
            "127.0.0.1",
            "SERVER_PORT",
            "" + port,
            "SPRING_DATA_REDIS_PORT",
            "" + redisPort));
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !entry.endsWith("test-classes"))
            .collect(joining(File.pathSeparator));
    Program demo =
        Program.start(
            folder,
            environment,
            System.getProperty("java.home") + "/bin/java",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            classPath,
            DemoApplication.class.getName());
    running.push(demo);
    return demo;
  }

  private static Http admin(int port) {
    return new Http("http://127.0.0.1:" + port).as("admin", PASSWORDS.get("DEMO_ADMIN_PASSWORD"));
  }

  private static void awaitValue(Http http, String path, String pointer, String expected) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(http.get("/actuator/" + path).json().at(pointer).asText())
                    .isEqualTo(expected));
  }

  @Test
  void theInstancesShareCommentsOverridesFiguresAndCallsAndOneOutlivesTheOthersKill()
      throws Exception {
    services =
        new ObjectMapper()
            .valueToTree(new Yaml().load(Files.readString(Path.of("docker-compose.yml"))))
            .get("services");
    FileSystemUtils.copyRecursively(Path.of("config"), folder.resolve("config"));
    int redis = startRedis();
    int postgres = startPostgres();
    int firstPort = Program.freePort();
    int secondPort = Program.freePort();
    Program firstDemo = startDemo("demo-1", firstPort, redis, postgres);
    Program secondDemo = startDemo("demo-2", secondPort, redis, postgres);
    firstDemo.awaitOutput("Started DemoApplication");
    secondDemo.awaitOutput("Started DemoApplication");
    Http first = admin(firstPort);
    Http second = admin(secondPort);

    Http.Answer older = second.post("/comments", "{'text': '" + "😀".repeat(2000) + "'}");
    Http.Answer newer = first.post("/comments", "{'text': 'second'}");
    assertThat(List.of(older.status(), newer.status())).containsOnly(201);
    assertThat(first.get("/comments").json().get("comments"))
        .containsExactly(newer.json(), older.json());

    first.post("/actuator/decorators/capture", "{'enabled': true, 'route': '/ping', 'ttl': '10m'}");
    awaitValue(first, "decorators/fleet/instances", "/overrides/0/instances", "2");
    IntStream.range(0, 3).forEach(i -> second.get("/ping"));
    String secondId = second.get("/actuator/routes").json().get("instance").asText();
    awaitValue(first, "decorators/capture/calls?scope=fleet", "/calls/2/instance", secondId);
    awaitValue(first, "routes/traffic?scope=fleet", "/routes/GET ~1ping/calls", "3");

    secondDemo.kill();
    first.get("/ping");
    awaitValue(first, "routes/traffic?scope=fleet", "/routes/GET ~1ping/calls", "4");
  }
}
