package dev.garnish.builtin.timeout;

import static dev.garnish.testing.Refused.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Public, since H2 calls it. */
public class StatementsTest {
  private static Runnable inStatement = () -> {};

  @RegisterExtension private final Bank bank = new Bank();

  private final AtomicBoolean interrupted = new AtomicBoolean();

  /** Named as a driver's class would be. */
  private static final class BankStatement {
    boolean execute() {
      return Statements.areRunningOn(Thread.currentThread());
    }
  }

  public static void called() {
    inStatement.run();
  }

  private void statementTaking(Duration time) {
    inStatement =
        () -> {
          bank.kit.advance(time);
          interrupted.set(Thread.interrupted());
        };
    bank.jdbc.execute("create alias called for '" + getClass().getName() + ".called'");
    bank.jdbc.execute("call called()");
  }

  private void assertTimesOutInATransaction(Runnable work) {
    assertRefused(504, () -> bank.teller.timed(() -> bank.transaction(work)));
  }

  @Test
  void theInterruptWaitsForAStatementsQueryTimeout() {
    assertTimesOutInATransaction(() -> statementTaking(Duration.ofSeconds(62)));

    assertThat(interrupted).isFalse();
  }

  @Test
  void itComesOnceTheStatementHasEnded() {
    assertTimesOutInATransaction(
        () -> {
          statementTaking(Duration.ofSeconds(61));
          bank.kit.advance(Duration.ofMillis(100));
          interrupted.set(Thread.interrupted());
        });

    assertThat(interrupted).isTrue();
  }

  @Test
  void itComesIfTheQueryTimeoutHasNoEffect() {
    assertTimesOutInATransaction(() -> statementTaking(Duration.ofSeconds(64)));

    assertThat(interrupted).isTrue();
  }

  @Test
  void itDoesNotWaitForAStatementOutsideATransaction() {
    assertRefused(504, () -> bank.teller.timed(() -> statementTaking(Duration.ofSeconds(60))));

    assertThat(interrupted).isTrue();
  }

  @Test
  void anApplicationsClassIsNoStatement() {
    assertThat(new BankStatement().execute()).isFalse();
  }

  @Test
  void itDoesNotWaitForAStatementAfterATransaction() {
    assertRefused(
        504,
        () ->
            bank.teller.timed(
                () -> {
                  bank.transaction(bank::pay);
                  statementTaking(Duration.ofSeconds(60));
                }));

    assertThat(interrupted).isTrue();
  }
}
