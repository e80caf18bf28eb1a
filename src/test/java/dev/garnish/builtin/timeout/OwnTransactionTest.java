package dev.garnish.builtin.timeout;

import static dev.garnish.builtin.timeout.Bank.afterCommit;
import static dev.garnish.builtin.timeout.Bank.beforeCommit;
import static dev.garnish.testing.Refused.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.jdbc.core.StatementCallback;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;

class OwnTransactionTest {
  @RegisterExtension private final Bank bank = new Bank();

  private Runnable paysAnd(Runnable more) {
    return () ->
        bank.transaction(
            () -> {
              bank.pay();
              more.run();
            });
  }

  private int queryTimeout() {
    return bank.jdbc.execute((StatementCallback<Integer>) Statement::getQueryTimeout);
  }

  @Test
  void aStatementGetsTheTimeThatIsLeft() {
    bank.teller.timed(
        () -> {
          bank.kit.advance(Duration.ofSeconds(20));
          bank.transaction(() -> assertThat(queryTimeout()).isBetween(20, 41));
        });
  }

  @Test
  void aShorterTimeoutOfItsOwnStays() {
    TransactionTemplate brief = new TransactionTemplate(bank.manager);
    brief.setTimeout(30);

    bank.teller.timed(
        () -> brief.executeWithoutResult(status -> assertThat(queryTimeout()).isBetween(1, 30)));
  }

  @Test
  void oneThatIsLateRollsBackAndIsRetried() {
    bank.teller.retried(paysAnd(bank::slowOnce));

    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void soIsOneWhoseBeforeCommitCallbackIsSlow() {
    bank.teller.retried(paysAnd(() -> beforeCommit(bank::slowOnce)));

    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void aCallbackWhoseStatementIsTooLateLeavesNoHalfOfTheTransaction() {
    Runnable outbox =
        () -> {
          bank.slowOnce();
          bank.write("outbox");
        };

    bank.teller.retried(paysAnd(() -> beforeCommit(outbox)));

    assertThat(bank.rows()).containsExactly("paid", "outbox");
  }

  @Test
  void oneThatTimesOutAfterItsCommitIsNotRetried() {
    assertRefused(504, () -> bank.teller.retried(paysAnd(() -> afterCommit(bank::hangOnce))));
    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void norDoesItGetAFallback() {
    assertRefused(504, () -> bank.teller.withFallback(paysAnd(() -> afterCommit(bank::slowOnce))));
  }

  @Test
  void aBreakerCountsIt() {
    assertRefused(504, () -> bank.teller.guarded(paysAnd(() -> afterCommit(bank::slowOnce))));
    assertRefused(503, () -> bank.teller.guarded(bank::pay));
  }

  @Test
  void oneThatBeginsAfterTheDeadlineCommitsOnce() {
    Runnable late =
        () -> {
          bank.slowOnce();
          bank.transaction(bank::pay);
          throw new IllegalStateException();
        };

    assertRefused(504, () -> bank.teller.retried(late));
    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void aReadOnlyOneDoesNotStopARetry() {
    bank.teller.retried(
        () -> {
          bank.readOnly(bank::rows);
          bank.hangOnce();
          bank.pay();
        });

    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void aFailureThatIsNoTimeoutIsRetriedAfterACommit() {
    Runnable failing =
        () -> {
          bank.transaction(bank::pay);
          throw new IllegalStateException();
        };

    assertThatThrownBy(() -> bank.teller.retried(failing))
        .isInstanceOf(IllegalStateException.class);
    assertThat(bank.rows()).hasSize(3);
  }

  @Test
  void aFutureThatTimesOutAfterTheCommitIsNotRetried() {
    CompletableFuture<String> answer =
        bank.teller.future(
            () -> {
              bank.transaction(bank::pay);
              return new CompletableFuture<>();
            });
    bank.slowOnce();

    assertThat(answer).isCompletedExceptionally();
    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void norIsAMono() {
    CompletableFuture<String> answer =
        bank.teller
            .mono(
                () -> {
                  bank.transaction(bank::pay);
                  return Mono.never();
                })
            .toFuture();
    bank.slowOnce();

    assertThat(answer).isCompletedExceptionally();
    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void norIsACallable() {
    assertRefused(
        504,
        bank.teller.callable(
                () -> {
                  bank.transaction(bank::pay);
                  return () -> "slow: " + bank.slowOnce();
                })
            ::call);
    assertThat(bank.rows()).containsExactly("paid");
  }

  @Test
  void anAttemptThatOutlivesItsFallbackCannotCommit() {
    AtomicInteger attempts = new AtomicInteger();
    CompletableFuture<String> answer =
        bank.teller.polled(
            () -> {
              if (attempts.incrementAndGet() == 1) {
                return CompletableFuture.failedFuture(new IllegalStateException());
              }
              CompletableFuture.runAsync(bank::slowOnce).join();
              bank.transaction(bank::pay);
              return CompletableFuture.completedFuture("done");
            });
    bank.kit.advance(Duration.ofSeconds(1));

    assertThat(answer).isCompletedWithValue("fallback");
    assertThat(attempts).hasValue(2);
    assertThat(bank.rows()).isEmpty();
  }

  @Test
  void noStatementBeginsAfterTheDeadline() {
    List<Throwable> thrown = new ArrayList<>();
    Runnable late =
        () -> {
          bank.slowOnce();
          thrown.add(catchThrowable(bank::pay));
        };

    assertRefused(504, () -> bank.teller.uninterrupted(paysAnd(late)));
    assertThat(thrown).singleElement().isInstanceOf(TransactionTimedOutException.class);
  }

  @Test
  void aLateOneRunsNoBeforeCommitCallback() {
    AtomicBoolean ran = new AtomicBoolean();
    Runnable late =
        () -> {
          beforeCommit(() -> ran.set(true));
          bank.slowOnce();
        };

    assertRefused(504, () -> bank.teller.timed(paysAnd(late)));
    assertThat(ran).isFalse();
  }

  @Test
  void theThreadsNextTransactionIsNotUnderThePassedDeadline() {
    assertRefused(504, () -> bank.teller.timed(paysAnd(bank::slowOnce)));
    bank.transaction(bank::pay);

    assertThat(bank.rows()).containsExactly("paid");
  }
}
