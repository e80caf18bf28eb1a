package dev.garnish.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.garnish.Garnish;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.builtin.login.Callers;
import dev.garnish.builtin.login.ServletCallers;
import dev.garnish.testing.App;
import dev.garnish.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Lazy;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.core.HashOperations;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Two instances, and a real Redis that the test starts, freezes, kills and restarts. */
class RedisOverrideStoreTest {
  private static final String LOGGING = "/actuator/decorators/logging";
  private static final String ATTACH = "{'enabled': true, 'route': '/ping'}";
  private static final String KEY = "garnish:shop:overrides";

  @TempDir Path folder;
  private final Deque<AutoCloseable> running = new ArrayDeque<>();
  private Program redis;
  private int port;

  @RestController
  static class Routes {
    @GetMapping("/ping")
    String ping() {
      return "pong";
    }

    @LoginCheck
    @GetMapping("/private")
    String hidden() {
      return "private";
    }
  }

  @BeforeEach
  void start() throws IOException {
    port = Program.freePort();
    startRedis();
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable each : running) {
      each.close();
    }
  }

  private void startRedis() throws IOException {
    redis = Program.redis(folder, port, "--appendonly", "yes", "--appendfsync", "always");
    running.push(redis);
  }

  private App instance(String name) {
    App app =
        App.web(Routes.class, Unproxied.class, Unmade.class)
            .init(context -> context.registerBean(Callers.class, ServletCallers::new))
            .with(
                "garnish.store=redis",
                "spring.application.name=" + name,
                "spring.data.redis.host=127.0.0.1",
                "spring.data.redis.port=" + port)
            .start();
    running.push(app);
    return app;
  }

  private static void awaitStack(App app, String... layers) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(app.stack("#ping")).containsExactly(layers));
  }

  private static void awaitOutage(App app, boolean down) {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                app.meters().get("garnish.settings.failing").tag("source", "store").gauge().value()
                    == (down ? 1 : 0));
  }

  @Test
  void anOverrideReachesTheFleetSurvivesRestartsAndExpiresEverywhere() {
    App first = instance("shop");
    App second = instance("shop");
    assertThat(first.http().post(LOGGING, ATTACH).status()).isEqualTo(200);
    assertThat(first.stack("#ping")).containsExactly("logging");
    awaitStack(second, "logging");

    first.close();
    App restarted = instance("shop");
    assertThat(restarted.stack("#ping")).containsExactly("logging");
    assertThat(instance("another").stack("#ping")).isEmpty();

    assertThat(second.http().send("DELETE", LOGGING + "?route=/ping").status()).isEqualTo(204);
    awaitStack(restarted);

    second.http().post(LOGGING, "{'enabled': true, 'route': '/ping', 'ttl': '3s'}");
    awaitStack(restarted, "logging");
    awaitStack(restarted);
    awaitStack(second);
    await().until(() -> !second.bean(StringRedisTemplate.class).hasKey(KEY));
  }

  @Test
  void withRedisDownCallsGoOnWritesGet503AndAllRecovers() throws IOException {
    App first = instance("shop");
    first.http().post(LOGGING, ATTACH);

    redis.kill();
    assertThat(first.http().post("/actuator/decorators/timing", ATTACH).problem(503))
        .contains("Redis");
    assertThat(first.http().send("DELETE", LOGGING).problem(503)).contains("Redis");
    assertThat(first.http().get("/ping").body()).isEqualTo("pong");
    assertThat(first.stack("#ping")).containsExactly("logging");
    awaitOutage(first, true);
    App startedInOutage = instance("shop");
    assertThat(
            startedInOutage.http().get("/actuator/decorators").json().at("/store/error").asText())
        .contains("Redis");

    startRedis();
    awaitStack(startedInOutage, "logging");
    awaitOutage(first, false);
    assertThat(first.http().post("/actuator/decorators/call-count", ATTACH).status())
        .isEqualTo(200);
    awaitStack(startedInOutage, "logging", "call-count");
  }

  @Test
  void aWriteThatGot503DoesNotTakeEffectWhenRedisWakes() throws Exception {
    App app = instance("shop");
    Program.run(0, folder, Map.of(), "sh", "-c", "kill -STOP " + redis.pid());
    try {
      assertThat(app.http().post(LOGGING, ATTACH).problem(503)).startsWith("Redis does not answer");
    } finally {
      Program.run(0, folder, Map.of(), "sh", "-c", "kill -CONT " + redis.pid());
    }

    awaitOutage(app, false);
    app.http().post("/actuator/decorators/timing", ATTACH);
    assertThat(app.stack("#ping")).containsExactly("timing");
  }

  @Test
  void whatIsReadPassesTheChecksOfAWriteAndNothingIsDeleted() {
    App app = instance("shop");
    String created = "&created=2026-01-01T00:00:00Z";
    Map<String, String> lines =
        Map.of(
            "protection", "v=1&decorator=login-check&enabled=false" + created,
            "markup",
                "v=1&decorator=logging&route=/ping&enabled=true&options=value%3D%3Cb%3E" + created,
            "nowhere", "v=1&decorator=logging&route=/gone&enabled=true" + created,
            "newer", "v=2&decorator=logging",
            "damaged", "v=1&decorator=%",
            "good", "v=1&decorator=timing&route=/ping&enabled=true" + created);
    HashOperations<String, String, String> hash = app.bean(StringRedisTemplate.class).opsForHash();
    hash.putAll(KEY, lines);

    awaitStack(app, "timing");
    assertThat(app.http().get("/private").status()).isEqualTo(401);
    await()
        .untilAsserted(
            () ->
                assertThat(
                        String.join(
                            "\n",
                            app.http()
                                .get("/actuator/decorators")
                                .json()
                                .get("diagnostics")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList()))
                    .hasLineCount(5)
                    .contains(
                        "is a protection",
                        "a value set here is at most",
                        "matches no route",
                        "format version is '2'",
                        "it is damaged"));
    assertThat(hash.entries(KEY)).isEqualTo(lines);
  }

  @Test
  void theStoreHoldsAThousandOverridesAndNoMore() {
    App app = instance("shop");
    Map<String, String> others =
        IntStream.range(0, 1000)
            .boxed()
            .collect(
                Collectors.toMap(
                    i -> "other" + i,
                    i ->
                        "v=1&decorator=timing&route=/ping&enabled=true&created=2026-01-01T00:00:00Z"));
    app.bean(StringRedisTemplate.class).opsForHash().putAll(KEY, others);

    assertThat(app.http().post(LOGGING, ATTACH).problem(409)).contains("1000 overrides");
  }

  private void command(String... words) throws Exception {
    Program.run(
        0,
        folder,
        Map.of(),
        Stream.concat(Stream.of(Program.find("redis-cli"), "-p", "" + port), Stream.of(words))
            .toArray(String[]::new));
  }

  @Test
  void aLossOrAReturnIsDiagnosedButAnotherInstancesRemovalIsNot() {
    App first = instance("shop");
    App second = instance("shop");
    StringRedisTemplate template = first.bean(StringRedisTemplate.class);
    Overrides overrides = second.bean(Overrides.class);
    first.http().post(LOGGING, ATTACH);
    awaitStack(second, "logging");
    Map<Object, Object> snapshot = template.opsForHash().entries(KEY);

    first.http().send("DELETE", LOGGING);
    awaitStack(second);
    assertThat(overrides.warnings()).isEmpty();

    template.delete(template.keys("garnish:shop:removed"));
    template.opsForHash().putAll(KEY, snapshot);
    awaitStack(second, "logging");
    assertThat(overrides.warnings())
        .singleElement()
        .asString()
        .contains("are back", "logging on /ping");
    await()
        .untilAsserted(
            () ->
                assertThat(second.bean(ChangeLog.class).recent().get(0))
                    .matches(
                        change ->
                            change.what().startsWith("set")
                                && change.by().equals(Overrides.UNKNOWN_REMOVER)));

    template.delete(KEY);
    awaitStack(second);
    assertThat(overrides.warnings())
        .singleElement()
        .asString()
        .contains("evicted", "logging on /ping");
  }

  @Test
  void whatOneInstanceSetsAnotherCanDeleteAtOnce() {
    App first = instance("shop");
    App second = instance("shop");
    for (int i = 0; i < 10; i++) {
      first.http().post(LOGGING, ATTACH);
      assertThat(second.http().send("DELETE", LOGGING + "?route=/ping").status()).isEqualTo(204);
    }
  }

  @Test
  void aStoredOverrideAppliesToAFunctionThatIsBuiltLater() throws Exception {
    command(
        "hset",
        KEY,
        "late",
        "v=1&decorator=timing&method=*.late&enabled=true&created=2026-01-01T00:00:00Z");
    App app = instance("shop");
    assertThat(app.warnings()).singleElement().asString().contains("'*.late' matches no method");

    Supplier<String> late = app.bean(Garnish.class).supplier(() -> "x").named("late").build();

    assertThat(app.stack("#late")).containsExactly("timing");
    assertThat(app.warnings()).isEmpty();
    assertThat(late.get()).isEqualTo("x");
  }

  static class Unproxied {
    public void work() {}
  }

  @Lazy
  static class Unmade {
    public void work() {}
  }

  @ParameterizedTest
  @CsvSource({"Unproxied, has no proxy", "Unmade, has not been created yet"})
  void aStoredOverrideThatCannotReachItsBeanSaysWhy(String bean, String why) throws Exception {
    command(
        "hset",
        KEY,
        "other",
        "v=1&decorator=timing&method=*" + bean + ".work&enabled=true&created=2026-01-01T00:00:00Z");

    assertThat(instance("shop").warnings()).singleElement().asString().contains(why);
  }

  @Test
  void aRedisThatRefusesWritesIsStillRead() throws Exception {
    String stored = "v=1&decorator=timing&route=/ping&enabled=true&created=2026-01-01T00:00:00Z";
    command(
        "hset",
        KEY,
        "live",
        stored,
        "expired",
        stored.replace("timing", "logging") + "&expires=2026-01-01T00:01:00Z");
    command("config", "set", "min-replicas-to-write", "1");

    assertThat(instance("shop").stack("#ping")).containsExactly("timing");
  }

  @Test
  void anInstanceWhoseClockIsFastDeletesNothing() {
    App app = instance("shop");
    app.http().post(LOGGING, "{'enabled': true, 'route': '/ping', 'ttl': '10m'}");

    try (RedisOverrideStore fast =
        new RedisOverrideStore(
            app.bean(RedisConnectionFactory.class),
            "shop",
            Clock.offset(Clock.systemUTC(), Duration.ofMinutes(15)))) {
      fast.catchUp();

      assertThat(fast.contents().unreadable())
          .singleElement()
          .asString()
          .contains("clock is over 5 seconds from Redis's");
      assertThat(app.bean(StringRedisTemplate.class).opsForHash().size(KEY)).isOne();
    }
  }

  @Test
  void anAclWithoutTimeIsNamed() throws Exception {
    command("acl", "setuser", "default", "-time");
    App app = instance("shop");

    assertThat(app.http().post(LOGGING, ATTACH).problem(503)).contains("+time");
    assertThat(app.bean(Overrides.class).warnings()).singleElement().asString().contains("+time");
  }
}
