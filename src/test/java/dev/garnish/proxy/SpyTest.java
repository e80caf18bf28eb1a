package dev.garnish.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.verify;

import dev.garnish.annotation.Memoize;
import dev.garnish.testing.App;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.test.util.AopTestUtils;

/** The recipes in docs/testing.md. */
class SpyTest {
  static class Prices {
    @Memoize
    public int price(String item) {
      return 1;
    }
  }

  static class Spied {
    @Bean
    Prices prices() {
      return spy(new Prices());
    }
  }

  @Test
  void aSpyIsStubbedBehindItsProxyAndKeepsItsLayers() {
    try (App app = App.plain(Spied.class).start()) {
      Prices prices = app.bean(Prices.class);
      Prices spy = AopTestUtils.getUltimateTargetObject(prices);
      doReturn(5).when(spy).price("tea");

      assertThat(List.of(prices.price("tea"), prices.price("tea"))).containsExactly(5, 5);
      verify(spy).price("tea");
    }
  }

  @Test
  void aWovenSpyIsStubbedWithAMatcher() {
    try (App app = App.plain(Spied.class).with("garnish.weaving=true").start()) {
      Prices spy = app.bean(Prices.class);
      doReturn(5).when(spy).price(eq("tea"));

      assertThat(spy.price("tea")).isEqualTo(5);
    }
  }
}
