package dev.garnish.builtin.timeout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.test.GarnishKit;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;

/** A table in H2, and decorated methods that run what a test gives them on the kit's clock. */
final class Bank implements AfterEachCallback {
  final GarnishKit kit = GarnishKit.builder().build();
  final Teller teller = kit.garnish().decorate(new Teller());
  final DataSource source =
      new DriverManagerDataSource("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
  final JdbcTemplate jdbc = new JdbcTemplate(source);
  final DataSourceTransactionManager manager = new DataSourceTransactionManager(source);

  private final AtomicBoolean wasSlow = new AtomicBoolean();

  static class Teller {
    @Timeout("1m")
    public void timed(Runnable work) {
      work.run();
    }

    @Timeout(value = "1m", interrupt = false)
    public void uninterrupted(Runnable work) {
      work.run();
    }

    @Timeout("1h")
    public void patient(Runnable work) {
      work.run();
    }

    @Retry
    @Timeout("1m")
    public void retried(Runnable work) {
      work.run();
    }

    @Retry
    public void untimed(Runnable work) {
      work.run();
    }

    @Fallback("instead")
    @Timeout("1m")
    public String withFallback(Runnable work) {
      work.run();
      return "done";
    }

    String instead(Runnable work) {
      return "fallback";
    }

    @CircuitBreaker(window = 1)
    @Timeout("1m")
    public void guarded(Runnable work) {
      work.run();
    }

    @Retry(delay = "1ms")
    @Timeout("1m")
    public CompletableFuture<String> future(Supplier<CompletableFuture<String>> work) {
      return work.get();
    }

    @Fallback("insteadLater")
    @Retry(delay = "1ms")
    public CompletableFuture<String> untimedFuture(Supplier<CompletableFuture<String>> work) {
      return work.get();
    }

    @Timeout("1m")
    public CompletableFuture<String> remote() {
      return new CompletableFuture<>();
    }

    @Retry(delay = "1ms")
    @Timeout("1m")
    public Mono<String> mono(Supplier<Mono<String>> work) {
      return work.get();
    }

    @Retry
    @Timeout("1m")
    public Callable<String> callable(Supplier<Callable<String>> work) {
      return work.get();
    }

    /** The second attempt runs when the clock moves, beneath the deadline. */
    @Fallback("insteadLater")
    @Timeout("1m")
    @Retry(delay = "1s")
    public CompletableFuture<String> polled(Supplier<CompletableFuture<String>> work) {
      return work.get();
    }

    CompletableFuture<String> insteadLater(Supplier<CompletableFuture<String>> work) {
      return CompletableFuture.completedFuture("fallback");
    }
  }

  Bank() {
    new TransactionDeadlines().postProcessAfterInitialization(manager, "transactionManager");
    jdbc.execute("create table entry (name varchar)");
  }

  @Override
  public void afterEach(ExtensionContext context) {
    kit.close();
    jdbc.execute("shutdown");
    assertThat(Thread.interrupted()).isFalse();
    assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
  }

  void transaction(Runnable work) {
    transaction(Propagation.REQUIRED, work);
  }

  void transaction(Propagation propagation, Runnable work) {
    TransactionTemplate template = new TransactionTemplate(manager);
    template.setPropagationBehavior(propagation.value());
    template.executeWithoutResult(status -> work.run());
  }

  void readOnly(Runnable work) {
    TransactionTemplate template = new TransactionTemplate(manager);
    template.setReadOnly(true);
    template.executeWithoutResult(status -> work.run());
  }

  void write(String name) {
    jdbc.update("insert into entry values (?)", name);
  }

  void pay() {
    write("paid");
  }

  /** Writes, and returns too late the first time. */
  void paySlowly() {
    pay();
    slowOnce();
  }

  List<String> rows() {
    return jdbc.queryForList("select name from entry", String.class);
  }

  /** The first time, outlasts the timeout and returns true. */
  boolean slowOnce() {
    if (wasSlow.getAndSet(true)) {
      return false;
    }
    kit.advance(Duration.ofMinutes(2));
    return true;
  }

  /** The first time, outlasts the timeout and fails as an interrupted wait would. */
  void hangOnce() {
    if (slowOnce()) {
      throw new IllegalStateException("Interrupted");
    }
  }

  static void beforeCommit(Runnable callback) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void beforeCommit(boolean readOnly) {
            callback.run();
          }
        });
  }

  static void afterCommit(Runnable callback) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            callback.run();
          }
        });
  }
}
