package hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.annotation.resilience.Retry;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;

class RetryTest {
  static class Ledger {
    private final JdbcTemplate database;

    Ledger(JdbcTemplate database) {
      this.database = database;
    }

    @Transactional
    @Retry(delay = "1ms")
    public void book(Iterator<Integer> attempts) {
      int attempt = attempts.next();
      database.update("insert into booking values (?)", attempt);
      if (attempt < 3) {
        throw new IllegalStateException();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachAttemptHasATransactionOfItsOwn(boolean woven) {
    try (Host host =
        Host.plain(Ledger.class).using(Host.Feature.JPA).with("garnish.weaving=" + woven).start()) {
      JdbcTemplate database = host.bean(JdbcTemplate.class);
      database.execute("create table booking (attempt int)");
      host.bean(Ledger.class).book(List.of(1, 2, 3).iterator());

      assertThat(database.queryForList("select attempt from booking", Integer.class))
          .containsExactly(3);
    }
  }
}
