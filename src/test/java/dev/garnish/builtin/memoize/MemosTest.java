package dev.garnish.builtin.memoize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.Memos;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.test.GarnishKit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;

class MemosTest {
  private final GarnishKit kit = GarnishKit.builder().build();
  private final Memos memos = kit.memos();
  private final AtomicInteger runs = new AtomicInteger();
  private final Prices prices = kit.garnish().decorate(new Prices());

  class Prices {
    private Runnable meanwhile = () -> {};

    @Memoize
    int price(String item) {
      meanwhile.run();
      return runs.incrementAndGet();
    }

    @Memoize
    int byId(long id) {
      return runs.incrementAndGet();
    }

    @Memoize
    int basket(String... items) {
      return runs.incrementAndGet();
    }

    @Memoize
    @LoginCheck
    int mine(List<String> items) {
      return runs.incrementAndGet();
    }

    void plain() {}
  }

  class Table<K> {
    @Memoize
    public int find(K key) {
      return runs.incrementAndGet();
    }
  }

  class Rows extends Table<Long> {}

  @AfterEach
  void close() {
    kit.close();
    SecurityContextHolder.clearContext();
  }

  @Test
  void oneEntryIsForgottenOrAll() {
    assertThat(List.of(prices.price("tea"), prices.price("jam"), prices.price(null)))
        .containsExactly(1, 2, 3);

    memos.forget(Prices.class, "price", "tea");
    assertThat(List.of(prices.price("tea"), prices.price("jam"))).containsExactly(4, 2);
    memos.forget(prices.getClass(), "price", (Object[]) null);
    assertThat(prices.price(null)).isEqualTo(5);
    memos.clear(Prices.class, "price");
    assertThat(List.of(prices.price("tea"), prices.price("jam"))).containsExactly(6, 7);
  }

  @Test
  void argumentsAreReadAsACallWouldReadThem() {
    assertThat(List.of(prices.byId(7), prices.basket("a", "b"))).containsExactly(1, 2);

    memos.forget(Prices.class, "byId", 7);
    memos.forget(Prices.class, "basket", "a", "b");
    assertThat(List.of(prices.byId(7), prices.basket("a", "b"))).containsExactly(3, 4);
    memos.forget(Prices.class, "basket", (Object[]) new String[] {"a", "b"});
    assertThat(prices.basket("a", "b")).isEqualTo(5);
  }

  @Test
  void aGenericParameterGoesByTheBeansTypeArgument() {
    Rows rows = kit.garnish().decorate(new Rows());
    assertThat(rows.find(7L)).isEqualTo(1);

    memos.forget(Rows.class, "find", 7);
    assertThat(rows.find(7L)).isEqualTo(2);
    assertThatThrownBy(() -> memos.forget(Rows.class, "find", "7"))
        .hasMessageContaining("do not fit");
  }

  private int mineAs(String user) {
    SecurityContextHolder.getContext()
        .setAuthentication(new TestingAuthenticationToken(user, "", "ROLE_A"));
    return prices.mine(List.of("tea"));
  }

  @Test
  void itForgetsForEveryCaller() {
    assertThat(List.of(mineAs("one"), mineAs("two"), mineAs("one"))).containsExactly(1, 2, 1);

    memos.forget(Prices.class, "mine", new ArrayList<>(List.of("tea")));

    assertThat(List.of(mineAs("one"), mineAs("two"))).containsExactly(3, 4);
  }

  @Test
  void aComputationUnderWayDoesNotBringTheEntryBack() {
    kit.garnish().unwrap(prices).meanwhile = () -> memos.forget(Prices.class, "price", "tea");

    assertThat(List.of(prices.price("tea"), prices.price("tea"))).containsExactly(1, 2);
  }

  @Test
  void whatWasCachedBeforeATransactionEndedIsForgottenToo() {
    TransactionSynchronizationManager.initSynchronization();
    try {
      memos.forget(Prices.class, "price", "tea");
      assertThat(List.of(prices.price("tea"), prices.price("tea"))).containsExactly(1, 1);
      TransactionSynchronizationUtils.triggerAfterCompletion(
          TransactionSynchronization.STATUS_COMMITTED);
    } finally {
      TransactionSynchronizationManager.clearSynchronization();
    }

    assertThat(prices.price("tea")).isEqualTo(2);
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void aMistakeIsNeverSilent(CapturedOutput output) {
    assertThatThrownBy(() -> memos.clear(Prices.class, "prise"))
        .hasMessageContaining("has no method 'prise'");
    assertThatThrownBy(() -> memos.forget(Prices.class, "price", 7))
        .hasMessageContaining("do not fit");
    assertThatThrownBy(() -> memos.forget(Prices.class, "byId", 7.5))
        .hasMessageContaining("do not fit");
    assertThatThrownBy(() -> memos.forget(Prices.class, "price"))
        .hasMessageContaining("do not fit");
    memos.clear(Prices.class, "plain");
    assertThat(output).contains("Prices#plain has no @Memoize at present");
  }
}
