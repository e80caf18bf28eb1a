package dev.garnish.builtin.timeout;

import static dev.garnish.builtin.timeout.Bank.afterCommit;
import static dev.garnish.testing.Refused.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.annotation.Propagation.NESTED;
import static org.springframework.transaction.annotation.Propagation.SUPPORTS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.TransactionSynchronizationManager;

class CallersTransactionTest {
  @RegisterExtension private final Bank bank = new Bank();

  /** A caller that writes a row of its own first. */
  private void order(Runnable rest) {
    bank.transaction(
        () -> {
          bank.write("order");
          rest.run();
        });
  }

  private void assertRollsBackThoughTheTimeoutIsCaught(Runnable call) {
    assertThatThrownBy(() -> order(() -> assertRefused(504, call::run)))
        .isInstanceOf(UnexpectedRollbackException.class);
    assertThat(bank.rows()).isEmpty();
  }

  private Object holder() {
    return TransactionSynchronizationManager.getResource(bank.source);
  }

  @ParameterizedTest
  @EnumSource(names = {"REQUIRED", "SUPPORTS", "MANDATORY", "NESTED"})
  void aCallThatJoinsItAndIsLateMarksItAndIsNotRetried(Propagation propagation) {
    assertRollsBackThoughTheTimeoutIsCaught(
        () -> bank.teller.retried(() -> bank.transaction(propagation, bank::paySlowly)));
  }

  @Test
  void soDoesOneThatOnlyUsesItsConnection() {
    assertRollsBackThoughTheTimeoutIsCaught(() -> bank.teller.retried(bank::paySlowly));
  }

  @Test
  void soDoesOneThatWritesInAnInnerTimeout() {
    assertRollsBackThoughTheTimeoutIsCaught(
        () -> bank.teller.retried(() -> bank.teller.patient(bank::paySlowly)));
  }

  @Test
  void soDoesOneThatWritesBeforeItsSavepoint() {
    assertRollsBackThoughTheTimeoutIsCaught(
        () ->
            bank.teller.retried(
                () -> {
                  bank.pay();
                  bank.transaction(NESTED, bank::hangOnce);
                }));
  }

  @Test
  void suchACallGetsNoFallback() {
    assertRollsBackThoughTheTimeoutIsCaught(() -> bank.teller.withFallback(bank::paySlowly));
  }

  @Test
  void aCallThatLeavesItAloneGetsItsFallback() {
    order(() -> bank.write(bank.teller.withFallback(bank::hangOnce)));

    assertThat(bank.rows()).containsExactly("order", "fallback");
  }

  @Test
  void alsoWithinACallThatHasUsedIt() {
    order(
        () ->
            bank.teller.patient(
                () -> {
                  bank.pay();
                  bank.write(bank.teller.withFallback(bank::hangOnce));
                }));

    assertThat(bank.rows()).containsExactly("order", "paid", "fallback");
  }

  @ParameterizedTest
  @EnumSource(names = {"REQUIRES_NEW", "NESTED", "NOT_SUPPORTED"})
  void aCallThatEndsWithoutATraceInItIsRetried(Propagation propagation) {
    Runnable work =
        () -> {
          bank.rows();
          bank.hangOnce();
          bank.pay();
        };

    order(() -> bank.teller.retried(() -> bank.transaction(propagation, work)));

    assertThat(bank.rows()).containsExactlyInAnyOrder("order", "paid");
  }

  @Test
  void aReadOnlyOneIsNotMarked() {
    List<String> answers = new ArrayList<>();

    bank.readOnly(
        () ->
            answers.add(
                bank.teller.withFallback(
                    () -> {
                      bank.rows();
                      bank.slowOnce();
                    })));

    assertThat(answers).containsExactly("fallback");
  }

  @Test
  void anEmptyOneIsNoTransaction() {
    bank.transaction(SUPPORTS, () -> bank.teller.retried(() -> bank.transaction(bank::paySlowly)));

    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void aRetryAroundItActsOnceItHasRolledBack() {
    bank.teller.untimed(() -> order(() -> bank.teller.timed(bank::paySlowly)));

    assertThat(bank.rows()).containsExactly("order", "paid");
  }

  @Test
  void soDoesOneAroundTheCallersSavepoint() {
    order(
        () ->
            bank.teller.untimed(
                () -> bank.transaction(NESTED, () -> bank.teller.timed(bank::paySlowly))));

    assertThat(bank.rows()).containsExactly("order", "paid");
  }

  @Test
  void aRetryAroundItDoesNotActOnATimeoutInItsAfterCommitCallback() {
    Runnable notify = () -> bank.teller.timed(bank::hangOnce);

    assertRefused(504, () -> bank.teller.untimed(() -> order(() -> afterCommit(notify))));
    assertThat(bank.rows()).containsExactly("order");
  }

  @Test
  void aFutureThatTimesOutAfterTheCallersCommitIsNotRetried() {
    List<CompletableFuture<String>> answers = new ArrayList<>();
    order(
        () ->
            answers.add(
                bank.teller.future(
                    () -> {
                      bank.pay();
                      return new CompletableFuture<>();
                    })));
    bank.slowOnce();

    assertThat(answers.get(0)).isCompletedExceptionally();
    assertThat(bank.rows()).containsExactly("order", "paid");
  }

  @Test
  void aMethodThatCommitsAndReturnsAnothersTimedFutureIsNotRepeated() {
    CompletableFuture<String> answer =
        bank.teller.untimedFuture(
            () -> {
              List<CompletableFuture<String>> remote = new ArrayList<>();
              order(() -> remote.add(bank.teller.remote()));
              return remote.get(0);
            });

    bank.kit.advance(Duration.ofHours(1));

    assertThat(answer).isCompletedExceptionally();
    assertThat(bank.rows()).containsExactly("order");
  }

  @Test
  void theCallerGetsItsOwnHolderBack() {
    order(
        () -> {
          Object before = holder();
          bank.teller.timed(() -> bank.teller.patient(bank::pay));

          assertThat(holder()).isSameAs(before);
        });
  }

  @Test
  void callsShareOneProxyClass() {
    List<Class<?>> classes = new ArrayList<>();

    order(() -> bank.teller.timed(() -> classes.add(holder().getClass())));
    order(() -> bank.teller.timed(() -> classes.add(holder().getClass())));

    assertThat(classes.get(1)).isSameAs(classes.get(0));
  }

  @Test
  void aRetryAroundItActsOnATimeoutOfACallThatLeftItAlone() {
    bank.teller.untimed(() -> order(() -> bank.teller.timed(bank::hangOnce)));

    assertThat(bank.rows()).containsExactly("order");
  }
}
