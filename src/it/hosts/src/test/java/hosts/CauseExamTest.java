package hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import com.sun.net.httpserver.HttpServer;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.http.RequestEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/**
 * An application with no decorators, whose routes each hide one cause. After the two requests that
 * the console's button sends, the captured call must name it.
 *
 * <p>A cause is made to last longer until it outweighs the rest of its request, so a slow machine
 * gives the same answers.
 */
class CauseExamTest {
  private static final String[] ANN = {"Authorization", "Basic YW5uOmFubg=="};
  private static final ExecutorService OTHERS = Executors.newCachedThreadPool();
  private static Host host;
  private static HttpServer supplier;

  /** When the cause may end. */
  private static volatile CompletableFuture<Void> enough = CompletableFuture.completedFuture(null);

  /** Completed as the request reaches its cause. */
  private static volatile CompletableFuture<Void> reached = new CompletableFuture<>();

  static boolean lasts() {
    reached.complete(null);
    return !enough.isDone();
  }

  /** A view of an entity whose association Jackson loads. */
  public record Team(String boss, List<Owner> staff) {
    public int getSize() {
      return staff.size();
    }

    @com.fasterxml.jackson.annotation.JsonIgnore
    @Override
    public List<Owner> staff() {
      return staff;
    }
  }

  public static class Broken {
    public String getValue() {
      throw new IllegalStateException("zebra");
    }
  }

  @Service
  public static class Work {
    private final Object monitor = new Object();
    private final ReentrantLock lock = new ReentrantLock();
    @Autowired private JdbcTemplate jdbc;
    @Autowired private Owners owners;

    public String nap() throws InterruptedException {
      while (lasts()) {
        TimeUnit.MILLISECONDS.sleep(20);
      }
      return "rested";
    }

    public long crunch() {
      long value = 1;
      while (lasts()) {
        for (int i = 0; i < 1_000_000; i++) {
          value = 31 * value + i;
        }
      }
      return value;
    }

    public boolean enterMonitor() {
      lasts();
      synchronized (monitor) {
        return true;
      }
    }

    public boolean takeLock() {
      lasts();
      lock.lock();
      lock.unlock();
      return true;
    }

    public Integer ask() {
      lasts();
      return jdbc.queryForObject("select 1", Integer.class);
    }

    public void scan() {
      while (lasts()) {
        jdbc.queryForObject(
            "select count(*) from system_range(1, 100000) where mod(x, 7) = rand() or 'zebra' ="
                + " 'b'",
            Long.class);
      }
    }

    public List<Team> teams() {
      return owners.findByName("boss").stream()
          .map(boss -> new Team(boss.getName(), boss.getStaff()))
          .toList();
    }
  }

  @RestController
  public static class Routes {
    @Autowired private Work work;
    @Autowired private RestClient.Builder clients;
    @Autowired private ThreadPoolTaskExecutor propagating;

    @GetMapping("/sleep")
    String sleep() throws InterruptedException {
      return work.nap();
    }

    @GetMapping("/compute")
    long compute() {
      return work.crunch();
    }

    @GetMapping("/monitor")
    boolean monitor() {
      return work.enterMonitor();
    }

    @GetMapping("/lock")
    boolean lock() {
      return work.takeLock();
    }

    @GetMapping("/pool")
    Integer pool() {
      return work.ask();
    }

    @GetMapping("/statement")
    void statement() {
      work.scan();
    }

    @GetMapping("/teams")
    List<Team> teams() {
      return work.teams();
    }

    @GetMapping("/remote")
    String remote() {
      String base = "http://127.0.0.1:" + supplier.getAddress().getPort();
      return clients
          .build()
          .get()
          .uri(base + "/prices/{tea}/4711?key=zebra", "zebra")
          .retrieve()
          .body(String.class);
    }

    @GetMapping("/executor")
    String executor() throws Exception {
      return propagating.submit(work::nap).get();
    }

    @GetMapping("/beside")
    long beside() {
      propagating.submit(work::nap);
      return work.crunch();
    }

    @GetMapping("/entity")
    String entity(RequestEntity<Void> request) {
      return request.getHeaders().getFirst("Authorization");
    }

    @GetMapping("/future")
    CompletableFuture<String> future() {
      return propagating.submitCompletable(work::nap);
    }

    @GetMapping("/callable")
    Callable<String> callable() {
      return work::nap;
    }

    @GetMapping("/unfollowed")
    String unfollowed() throws Exception {
      return OTHERS.submit(work::nap).get();
    }

    @GetMapping("/filtered")
    void filtered() {}

    @GetMapping("/thrown")
    int thrown() {
      return Integer.parseInt("many");
    }

    @GetMapping("/unwritable")
    Broken unwritable() {
      return new Broken();
    }
  }

  static class SetUp {
    @Bean
    ThreadPoolTaskExecutor propagating() {
      ThreadPoolTaskExecutor executor = new ThreadPoolTaskExecutor();
      executor.setTaskDecorator(new ContextPropagatingTaskDecorator());
      return executor;
    }

    /** It is on every request's stack, and is the cause of only one. */
    @Bean
    Filter audit(Work work) {
      return (request, response, chain) -> {
        if (((HttpServletRequest) request).getRequestURI().equals("/filtered")) {
          work.crunch();
        }
        MDC.put("traceId", "4bf92f35");
        try {
          chain.doFilter(request, response);
        } finally {
          MDC.remove("traceId");
        }
      };
    }

    @Bean
    SecurityFilterChain security(HttpSecurity http) throws Exception {
      return http.httpBasic(Customizer.withDefaults()).csrf(csrf -> csrf.disable()).build();
    }

    @Bean
    InMemoryUserDetailsManager users() {
      return new InMemoryUserDetailsManager(User.withUsername("ann").password("ann").build());
    }

    /** Hashing a password would be a cause of its own. */
    @Bean
    @SuppressWarnings("deprecation")
    org.springframework.security.crypto.password.PasswordEncoder passwords() {
      return org.springframework.security.crypto.password.NoOpPasswordEncoder.getInstance();
    }
  }

  @BeforeAll
  static void start() throws IOException {
    supplier = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    supplier.createContext(
        "/",
        exchange -> {
          lasts();
          enough.join();
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    supplier.start();
    host =
        Host.web(Routes.class, Work.class, SetUp.class)
            .using(Host.Feature.JPA, Host.Feature.SECURITY)
            .with(
                "spring.datasource.hikari.maximum-pool-size=1",
                "logging.level.org.apache.catalina=off")
            .start();
    Owners owners = host.bean(Owners.class);
    for (int i = 0; i < 11; i++) {
      owners.save(new Owner("clerk", owners.save(new Owner("boss"))));
    }
    assertThat(host.attach("capture", "hosts.CauseExamTest.Routes.*")).startsWith("200");
    assertThat(host.attach("follow", "hosts.*")).startsWith("200");
  }

  @AfterAll
  static void stop() {
    host.close();
    supplier.stop(0);
    OTHERS.shutdownNow();
  }

  /** Makes one request, and returns its captured call once the answer has gone out. */
  private static Map<String, Object> callOf(String route) {
    String path = "/actuator/decorators/capture/calls?method=hosts.CauseExamTest$Routes%23" + route;
    int before = host.json(path, "$.calls").size();
    host.get("/" + route, ANN);
    List<Object> calls =
        await()
            .pollInterval(Duration.ofMillis(10))
            .until(() -> host.json(path, "$.calls[?(@.status)]"), all -> all.size() > before);
    return JsonPath.read(calls, "$[0]");
  }

  /** Lets the cause last twice as long each time, until it outweighs all else that the call did. */
  private static Map<String, Object> slowCallOf(String route, Runnable obstacle) {
    for (long millis = 200; ; millis *= 2) {
      long duration = millis;
      CompletableFuture<Void> end = new CompletableFuture<>();
      reached = new CompletableFuture<>();
      reached.thenRun(() -> end.completeOnTimeout(null, duration, TimeUnit.MILLISECONDS));
      enough = end;
      obstacle.run();
      Map<String, Object> call = callOf(route);
      if (((Integer) call.getOrDefault("samples", 0) >= 8
              && number(call, "$.requestMillis") < 1.4 * millis)
          || millis > 10_000) {
        return call;
      }
    }
  }

  private static double number(Object json, String path) {
    return JsonPath.<Number>read(json, path).doubleValue();
  }

  private static void assertHottest(Map<String, Object> call, String method, String activity) {
    assertThat(JsonPath.<Map<String, Object>>read(call, "$.hot[0]"))
        .as("%s", call)
        .containsEntry("in", activity)
        .hasEntrySatisfying(
            "frame",
            frame ->
                assertThat((String) frame)
                    .matches(
                        "hosts\\.CauseExamTest\\$" + method + "\\(CauseExamTest.java:\\d+\\)"));
  }

  /** Has another thread hold something from now until the cause may end. */
  private static Runnable holding(Holder holder) {
    return () -> {
      CompletableFuture<Void> held = new CompletableFuture<>();
      CompletableFuture<Void> end = enough;
      OTHERS.submit(
          () -> {
            holder.hold(
                () -> {
                  held.complete(null);
                  end.join();
                });
            return null;
          });
      held.join();
    };
  }

  private interface Holder {
    void hold(Runnable meanwhile) throws Exception;
  }

  @ParameterizedTest
  @CsvSource({
    "sleep, Work.nap, sleep",
    "compute, Work.crunch, computation",
    "executor, Work.nap, sleep",
    "beside, Work.crunch, computation",
    "future, Work.nap, sleep",
    "callable, Work.nap, sleep",
    "unfollowed, Routes.unfollowed, another thread",
    "filtered, Work.crunch, computation"
  })
  void theHottestPlaceIsTheLineThatIsSlow(String route, String method, String activity) {
    Map<String, Object> call = slowCallOf(route, () -> {});

    assertHottest(call, method, activity);
    assertThat(call)
        .containsEntry("status", 200)
        .containsEntry("caller", "ann")
        .containsEntry("traceId", "4bf92f35");
    assertThat(number(call, "$.hot[0].millis"))
        .isLessThanOrEqualTo(number(call, "$.requestMillis"));
  }

  @Test
  void aMonitorAndALockAreBothLocks() {
    Work work = host.bean(Work.class);
    Holder monitor =
        meanwhile -> {
          synchronized (work.monitor) {
            meanwhile.run();
          }
        };
    Holder lock =
        meanwhile -> {
          work.lock.lock();
          meanwhile.run();
          work.lock.unlock();
        };

    assertHottest(slowCallOf("monitor", holding(monitor)), "Work.enterMonitor", "lock");
    assertHottest(slowCallOf("lock", holding(lock)), "Work.takeLock", "lock");
  }

  @Test
  void anExhaustedPoolIsNotTakenForASlowStatement() {
    Holder onlyConnection =
        meanwhile -> {
          try (Connection connection = host.bean(DataSource.class).getConnection()) {
            assertThat(connection.isClosed()).isFalse();
            meanwhile.run();
          }
        };

    assertHottest(slowCallOf("pool", holding(onlyConnection)), "Work.ask", "connection pool");
  }

  @Test
  void aSlowStatementIsShownWithoutItsLiterals() {
    Map<String, Object> call = slowCallOf("statement", () -> {});

    assertHottest(call, "Work.scan", "database driver");
    assertThat(JsonPath.<List<String>>read(call, "$.io[?(@.kind == 'sql')].text"))
        .containsExactly(
            "select count(*) from system_range(?, ?) where mod(x, ?) = rand() or ? = ?");
  }

  @Test
  void lazyLoadingDuringSerializationIsOneStatementElevenTimes() {
    Map<String, Object> call = callOf("teams");

    assertThat(JsonPath.<List<Map<String, Object>>>read(call, "$.io"))
        .singleElement()
        .satisfies(
            io -> {
              assertThat(io)
                  .containsEntry("kind", "sql")
                  .containsEntry("count", 11)
                  .containsEntry("during", "answer");
              assertThat((String) io.get("text")).containsPattern("from owner .*boss_id=\\?");
            });
    assertThat(
            JsonPath.<List<Object>>read(call, "$.calls[?(@.method =~ /.*findByName/)].io[*].count"))
        .containsExactly(1);
  }

  @Test
  void workOnAnotherThreadNamesTheLineThatWaited() {
    assertThat(JsonPath.<String>read(slowCallOf("executor", () -> {}), "$.hot[0].meanwhile"))
        .contains("Routes.executor");
  }

  @Test
  void aSecretHeaderOfARequestEntityStaysMasked() {
    assertThat(callOf("entity")).containsEntry("result", "***");
  }

  @Test
  void aRemoteCallIsShownByItsTemplate() {
    Map<String, Object> call = slowCallOf("remote", () -> {});

    assertHottest(call, "Routes.remote", "HTTP client");
    assertThat(JsonPath.<List<String>>read(call, "$.io[?(@.kind == 'http')].text"))
        .containsExactly("GET 127.0.0.1/prices/{tea}/{}");
  }

  @Test
  void aFailureHasItsStatusAndTheLineThatThrew() {
    Map<String, Object> call = callOf("thrown");

    assertThat(call).containsEntry("status", 500).doesNotContainKey("requestFailure");
    assertThat(JsonPath.<String>read(call, "$.stack[0]"))
        .startsWith("java.lang.NumberFormatException.");
    assertThat((String) call.get("failedAt")).startsWith("hosts.CauseExamTest$Routes.thrown(");
  }

  @Test
  void aFailureWhileTheAnswerIsWrittenIsShownWithoutItsMessage() {
    Map<String, Object> call = callOf("unwritable");

    assertThat(call).containsEntry("status", 500).doesNotContainKey("failure");
    assertThat((String) call.get("requestFailure"))
        .endsWith("caused by java.lang.IllegalStateException");
    assertThat((String) call.get("failedAt")).startsWith("hosts.CauseExamTest$Broken.getValue(");
  }
}
