package dev.garnish.builtin.ratelimit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.live.Overrides;
import dev.garnish.result.ManualTime;
import dev.garnish.settings.StoredOverride;
import dev.garnish.testing.App;
import dev.garnish.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.MDC;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * Two instances on one real Redis. The clock stands still, so that no answer from Redis is ever too
 * late.
 */
class SharedLimitTest {
  @RestController
  static class Orders {
    @GetMapping("/thread")
    @RateLimit(value = "100/1s", shared = true)
    CompletableFuture<String> thread() {
      return CompletableFuture.completedFuture(
          SecurityContextHolder.getContext().getAuthentication().getName()
              + " on "
              + Thread.currentThread().getName());
    }

    @RateLimit(value = "3000/365d", shared = true)
    public CompletableFuture<Boolean> later() {
      return CompletableFuture.completedFuture("7".equals(MDC.get("order")));
    }

    @RateLimit(value = "5/1h", shared = true, key = "#tenant")
    public void keyed(String tenant) {}
  }

  private static App start(int port) {
    return App.secured(Orders.class, ManualTime.class)
        .with(
            "spring.application.name=shop",
            "garnish.store=redis",
            "spring.data.redis.host=127.0.0.1",
            "spring.data.redis.port=" + port)
        .start();
  }

  @Test
  void itKeepsTheCallersContextAdmitsNoBurstOnceSpentAndOutlastsARetune(@TempDir Path folder)
      throws IOException {
    int port = Program.freePort();
    try (Program redis = Program.redis(folder, port);
        App first = start(port);
        App second = start(port)) {
      assertThat(first.http().as("user").get("/thread").body()).startsWith("user on http-nio");

      MDC.put("order", "7");
      assertThat(Stream.generate(first.bean(Orders.class)::later).limit(3000).toList())
          .allMatch(CompletableFuture::join);
      assertThat(Stream.generate(second.bean(Orders.class)::later).limit(3000).toList())
          .noneMatch(call -> call.exceptionally(refusal -> false).join());

      first.bean(Orders.class).keyed("a");
      Instant now = Instant.now();
      first
          .bean(Overrides.class)
          .set(
              new StoredOverride(
                  "rate-limit",
                  "",
                  "*.keyed",
                  "",
                  "value=1/100d",
                  "test",
                  now,
                  now.plusSeconds(3600)));
      StringRedisTemplate keys = first.bean(StringRedisTemplate.class);
      await()
          .until(
              () ->
                  keys.keys("garnish:shop:limit:*").stream()
                      .anyMatch(key -> keys.getExpire(key, TimeUnit.DAYS) == 99));
      await().until(() -> !second.bean(Overrides.class).inForce().isEmpty());
      assertThatThrownBy(() -> second.bean(Orders.class).keyed("a"))
          .isInstanceOf(CallRefusedException.class);
    } finally {
      MDC.clear();
    }
  }
}
