package dev.garnish.demo.tutorial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.test.GarnishKit;
import org.junit.jupiter.api.Test;

class RepeatTest {
  static class Bell {
    @Repeat(times = 3)
    String ring() {
      return "ding ";
    }
  }

  @Test
  void itRunsTheMethodThatManyTimes() {
    try (GarnishKit kit =
        GarnishKit.builder().decorator(Repeat.class, new Repeat.Wrapper()).build()) {
      Bell bell = kit.garnish().decorate(new Bell());

      assertThat(bell.ring()).isEqualTo("ding ding ding ");
    }
  }
}
