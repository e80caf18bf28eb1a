package dev.garnish.weave;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.testing.App;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;

/**
 * Woven beans that Spring subclasses, knows by two names, or hides behind a proxy that is no bean.
 */
class UnusualBeansTest {
  private static App woven(Class<?>... beans) {
    return App.plain(beans).with("garnish.weaving=true").start();
  }

  static class Vault {
    @LoginCheck
    public final String open() {
      return "secret";
    }
  }

  abstract static class Finder {
    @Lookup
    abstract Vault vault();

    @LoginCheck
    public String find() {
      return "secret";
    }
  }

  @Test
  void anAbstractBeanWithALookupMethodKeepsItsLayers() {
    try (App app = woven(Vault.class, Finder.class)) {
      assertThatThrownBy(app.bean(Finder.class)::find).isInstanceOf(CallRefusedException.class);
      assertThat(app.stack("#find")).containsExactly("login-check");
    }
  }

  static class Alias {
    @Bean
    @Scope("prototype")
    Object chosen(Vault vault) {
      return vault;
    }
  }

  @Test
  void theEndOfAnotherBeanThatIsTheSameObjectLeavesItsLayers() {
    try (App app = woven(Vault.class, Alias.class)) {
      Vault vault = (Vault) app.context().getBean("chosen");
      app.context().getBeanFactory().destroyBean("chosen", vault);

      assertThatThrownBy(vault::open).isInstanceOf(CallRefusedException.class);
    }
  }

  static class Holder {
    final Vault vault;

    Holder(@Lazy Vault vault) {
      this.vault = vault;
    }
  }

  @Test
  void aFinalMethodIsProtectedThroughALazyInjectionPoint() {
    try (App app = woven(Vault.class, Holder.class)) {
      assertThatThrownBy(app.bean(Holder.class).vault::open)
          .isInstanceOf(CallRefusedException.class);
    }
  }

  static class ListPrices {
    public int price(int item) {
      return 100;
    }
  }

  static class Sale extends ListPrices {
    @Override
    @Memoize
    public int price(int item) {
      return 80;
    }

    int listPrice(int item) {
      return super.price(item);
    }
  }

  @Test
  void aCacheKeepsAnOverrideApartFromWhatItOverrides() {
    try (App app = woven(Sale.class)) {
      Sale sale = app.bean(Sale.class);

      assertThat(List.of(sale.listPrice(1), sale.price(1), sale.listPrice(1)))
          .containsExactly(100, 80, 100);
    }
  }
}
