package dev.garnish.demo.cookbook;

import static dev.garnish.testing.Refused.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.resilience.Bulkhead;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.builtin.login.Callers;
import dev.garnish.test.GarnishKit;
import java.security.Principal;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Each recipe, tested with the kit as the manual shows. */
class RecipesTest {
  private final AuditLog audit = new AuditLog();
  private final Flags flags = new Flags();
  private final Login login = new Login();
  private final TransactionTemplate transaction =
      new TransactionTemplate(new DataSourceTransactionManager(new Databases()));
  private final GarnishKit kit =
      GarnishKit.builder()
          .bean(login)
          .property("locks.max-wait", "1ms")
          .decorator(Audited.class, new Auditor(login, audit))
          .decorator(MemberOf.class, new MemberCheck(login, new Members()))
          .decorator(Locked.class, new Locker())
          .decorator(SubmitOnce.class, new RepeatGuard(login))
          .decorator(UseDatabase.class, new DatabaseChooser())
          .decorator(Feature.class, new FeatureCheck(flags))
          .decorator(Sunset.class, new SunsetHeader())
          .decorator(Chaos.class, new ChaosMaker())
          .build();
  private final Shop shop = kit.garnish().decorate(new Shop());

  static final class Login implements Callers {
    String user = "user";

    @Override
    public Principal current() {
      String name = user;
      return name == null ? null : () -> name;
    }

    @Override
    public boolean hasRole(Principal caller, String role) {
      return false;
    }
  }

  static class Shop {
    @Audited(value = "rename", mask = "nickname")
    @LoginCheck
    public void rename(String name, String nickname, String password) {}

    @Fallback("stale")
    @Memoize
    @MemberOf("#tenant")
    public String orders(String tenant) {
      return "orders of " + tenant;
    }

    String stale(String tenant) {
      return "stale";
    }

    @Locked("#account")
    public void change(String account) {}

    @SubmitOnce("#form")
    @Timeout("1s")
    public void submit(String form, Runnable work) {
      work.run();
    }

    @Fallback("database")
    @Bulkhead(0)
    @UseDatabase("replica")
    public String report() {
      return database();
    }

    String database() {
      return DatabaseChooser.CHOSEN.get();
    }

    @Feature("new")
    public void preview() {}

    @Sunset("2030-06-30")
    public void old() {}

    @Chaos(failPercent = 100)
    public void broken() {}

    @Chaos(delay = "1h")
    public CompletableFuture<String> slow() {
      return CompletableFuture.completedFuture("");
    }
  }

  static class AsyncShop {
    @Locked("#account")
    public CompletableFuture<String> change(String account) {
      return new CompletableFuture<>();
    }
  }

  @AfterEach
  void close() {
    kit.close();
    RequestContextHolder.resetRequestAttributes();
  }

  @Test
  void theAuditLogHasTheUserAndMaskedArguments() {
    shop.rename("Ann", "annie", "hunter2");

    assertThat(audit.newestFirst())
        .extracting("user", "action", "arguments", "outcome")
        .containsExactly(tuple("user", "rename", "name=\"Ann\", nickname=***, password=***", "ok"));
  }

  @Test
  void theAuditLogHasRefusalsToo() {
    login.user = null;

    assertThatThrownBy(() -> shop.rename("Ann", "", "")).isInstanceOf(CallRefusedException.class);

    assertThat(audit.newestFirst().get(0).outcome()).contains("CallRefusedException");
  }

  @Test
  void neitherACacheNorAFallbackAnswersForTheTenantCheck() {
    assertThat(shop.orders("acme")).isEqualTo("orders of acme");
    login.user = "admin";

    assertThatThrownBy(() -> shop.orders("acme")).isInstanceOf(NotAMember.class);
  }

  private Throwable changeOnAnotherThread(String account) {
    return CompletableFuture.supplyAsync(() -> catchThrowable(() -> shop.change(account))).join();
  }

  @Test
  void theLockIsHeldUntilTheCallersTransactionHasCommitted() {
    transaction.executeWithoutResult(
        status -> {
          shop.change("a");
          shop.change("a");
          assertThat(changeOnAnotherThread("a")).hasMessage("Somebody else is changing this.");
          assertThat(changeOnAnotherThread("b")).isNull();
        });

    assertThat(changeOnAnotherThread("a")).isNull();
  }

  @Test
  void theLockRefusesAMethodWhoseWorkOutlastsIt() {
    assertThatThrownBy(() -> kit.garnish().decorate(new AsyncShop()))
        .hasMessageContaining("Lock a method that blocks.");
  }

  @Test
  void aFormIsTakenOnceWithinItsTime() {
    shop.submit("a", () -> {});
    assertThatThrownBy(() -> shop.submit("a", () -> {})).isInstanceOf(CallRefusedException.class);

    kit.advance(Duration.ofSeconds(10));

    shop.submit("a", () -> {});
  }

  @Test
  void aFormThatFailedMayBeSentAgain() {
    AtomicInteger taken = new AtomicInteger();
    assertThatThrownBy(() -> shop.submit("a", () -> Integer.parseInt("x")))
        .isInstanceOf(NumberFormatException.class);

    shop.submit("a", taken::incrementAndGet);

    assertThat(taken).hasValue(1);
  }

  @Test
  void soMayOneWhoseCallerRolledBack() {
    AtomicInteger taken = new AtomicInteger();
    transaction.executeWithoutResult(
        status -> {
          shop.submit("a", taken::incrementAndGet);
          status.setRollbackOnly();
        });

    shop.submit("a", taken::incrementAndGet);

    assertThat(taken).hasValue(2);
  }

  @Test
  void notOneThatTimedOut() {
    assertRefused(504, () -> shop.submit("a", () -> kit.advance(Duration.ofSeconds(2))));

    assertRefused(409, () -> shop.submit("a", () -> {}));
  }

  @Test
  void norOneThatFailedForATimeoutWhileItsCallerRolledBack() {
    Runnable late =
        () ->
            CompletableFuture.failedFuture(CallRefusedException.byLimit(504, "Late.", Map.of()))
                .join();
    assertThatThrownBy(() -> transaction.executeWithoutResult(status -> shop.submit("a", late)))
        .isInstanceOf(CompletionException.class);

    assertRefused(409, () -> shop.submit("a", () -> {}));
  }

  @Test
  void aFallbackRunsOutsideTheChoiceOfDatabaseAlsoAtAClosedLimit() {
    assertThat(shop.report()).isEqualTo("primary");
  }

  @Test
  void aLaterAttemptUsesTheChosenDatabase() {
    CompletableFuture<String> source =
        kit.garnish().decorate(new Reports()).source(new AtomicInteger());

    kit.advance(Duration.ofSeconds(1));

    assertThat(source).isCompletedWithValue("replica");
    assertThat(DatabaseChooser.CHOSEN.get()).isEqualTo("primary");
  }

  @Test
  void anOpenTransactionCannotChangeItsDatabase() {
    Reports reports = kit.garnish().decorate(new Reports());

    assertThatThrownBy(() -> transaction.execute(status -> reports.source(new AtomicInteger())))
        .hasMessageContaining("has chosen its database");
  }

  @Test
  void aFeatureIsThereOnlyWhileItsFlagIsOn() {
    assertThatThrownBy(shop::preview).hasMessage("There is no such feature.");

    flags.set("new", true);

    shop.preview();
  }

  @Test
  void theSunsetHeaderIsAnHttpDate() {
    MockHttpServletResponse response = new MockHttpServletResponse();
    RequestContextHolder.setRequestAttributes(
        new ServletRequestAttributes(new MockHttpServletRequest(), response));

    shop.old();

    assertThat(response.getHeader("Sunset")).isEqualTo("Sun, 30 Jun 2030 00:00:00 GMT");
  }

  @Test
  void chaosFailsOrDelaysACall() {
    assertThatThrownBy(shop::broken).hasMessageContaining("injected");
    assertThat(shop.slow().cancel(true)).isTrue();
  }
}
