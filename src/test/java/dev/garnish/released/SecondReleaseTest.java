package dev.garnish.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SecondReleaseTest extends ReleasedDemo {
  SecondReleaseTest() {
    super("0.2.0");
  }

  @Test
  void whatItsSharedLimitsSpentStaysSpent() throws Exception {
    String now = "at " + System.currentTimeMillis() * 1000;
    for (String line : lines("redis-limits.txt")) {
      String[] words = line.replaceFirst("at \\S+", now).split(" ");
      setHash(words[0], Stream.of(words).skip(1));
    }

    assertThat(List.of("/times3?x=1", "/times5?x=1", "/twice?text=a"))
        .map(path -> admin().get(path).status())
        .containsOnly(429);
    assertThat(admin().as("user", "sample-user").get("/twice?text=a").status()).isEqualTo(200);
  }
}
