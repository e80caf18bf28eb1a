package dev.garnish.weave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.garnish.CallRefusedException;
import dev.garnish.Garnish;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Timing;
import dev.garnish.testing.App;
import io.micrometer.core.instrument.Counter;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;

/**
 * A woven bean has its layers once for each call, from before the first constructor until after its
 * own end.
 */
class WovenLifeTest {
  private static App.Builder woven(Class<?>... beans) {
    return App.plain(beans).with("garnish.weaving=true");
  }

  static class Vault {
    final List<String> seen = new ArrayList<>();

    @Guard("#n > 0")
    public void take(int n) {
      seen.add("took " + n);
    }

    @Guard("#n > 0")
    static void check(int n) {}

    @PreDestroy
    void empty() {
      take(-1);
    }
  }

  /** Created before the vault, and so destroyed after it. */
  static class Early implements DisposableBean {
    final Throwable inConstructor = catchThrowable(() -> Vault.check(-1));
    Runnable atShutdown = () -> {};

    @Override
    public void destroy() {
      atShutdown.run();
    }
  }

  @Test
  void aGuardHoldsForEarlierConstructorsAndLaterDestroyMethods() {
    List<Throwable> atShutdown = new ArrayList<>();
    Vault vault;
    try (App app = woven(Early.class, Vault.class).start()) {
      vault = app.bean(Vault.class);
      app.bean(Early.class).atShutdown = () -> atShutdown.add(catchThrowable(() -> vault.take(-2)));
      assertThat(app.bean(Early.class).inConstructor).isInstanceOf(CallRefusedException.class);
    }

    assertThat(atShutdown).singleElement().isInstanceOf(CallRefusedException.class);
    assertThat(vault.seen).as("its own destroy method has no layers").containsExactly("took -1");
  }

  @RequestScope(proxyMode = ScopedProxyMode.NO)
  static class Purse {
    @Guard("#n > 0")
    public int take(int n) {
      return n;
    }
  }

  @RestController
  static class Till {
    @Autowired private ObjectProvider<Purse> purses;
    private volatile Purse last;

    @GetMapping("/pay")
    void pay() {
      last = purses.getObject();
    }
  }

  @Test
  void aRequestBeanKeepsItsGuardAfterItsRequest() {
    try (App app = App.web(Purse.class, Till.class).with("garnish.weaving=true").start()) {
      app.http().get("/pay");
      Purse purse = app.bean(Till.class).last;
      app.http().get("/pay");

      assertThatThrownBy(() -> purse.take(-1)).isInstanceOf(CallRefusedException.class);
    }
  }

  interface Priced {
    @CallCount
    default int price() {
      return 10;
    }
  }

  interface Discounted extends Priced {
    @Override
    default int price() {
      return Priced.super.price() - 1;
    }
  }

  static class Tea implements Priced, Discounted {
    @Bean
    static Priced wrapped(Tea tea) {
      return ProxyFactory.getProxy(Priced.class, new SingletonTargetSource(tea));
    }
  }

  @Test
  void aSubInterfacesSuperCallAndAProxyOfTheApplicationsOwnCountOnce() {
    try (App app = woven(Tea.class).start()) {
      assertThat(
              app.bean(Tea.class).price() + app.context().getBean("wrapped", Priced.class).price())
          .isEqualTo(18);
      assertThat(
              app.meters().find("garnish.method.calls").counters().stream()
                  .mapToDouble(Counter::count)
                  .sum())
          .isEqualTo(2);
    }
  }

  static class Sneaky {
    @Timing
    void raise(Throwable failure) {
      Sneaky.<RuntimeException>sneak(failure);
    }

    @SuppressWarnings("unchecked")
    static <T extends Throwable> String sneak(Throwable failure) throws T {
      throw (T) failure;
    }
  }

  @Test
  void theCallerGetsACheckedExceptionThatTheBodyThrowsUndeclared() {
    IOException failure = new IOException();
    try (App app = woven(Sneaky.class).start()) {
      assertThatThrownBy(() -> app.bean(Sneaky.class).raise(failure)).isSameAs(failure);
      assertThatThrownBy(
              app.bean(Garnish.class)
                      .supplier(() -> Sneaky.<RuntimeException>sneak(failure))
                      .with(Timing.class)
                      .build()
                  ::get)
          .isSameAs(failure);
    }
  }
}
