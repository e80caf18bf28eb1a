package hosts.awkward;

import static org.assertj.core.api.Assertions.assertThat;

import hosts.Host;
import java.net.http.HttpResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;

/**
 * Adding the starter, watching everything with it, or a limit that refuses nothing, changes no
 * status, header or body.
 */
class SameAnswersTest {
  private static final List<String> OBSERVERS =
      List.of("timing", "call-count", "logging", "tracing", "capture", "follow");

  private static Map<String, String> withoutStarter;

  private static Host.Builder shop() {
    return Host.web(AwkwardShop.class).using(Host.Feature.JPA, Host.Feature.SECURITY);
  }

  private static Map<String, String> answers(Host host) {
    Map<String, String> answers = new LinkedHashMap<>();
    for (String path : AwkwardShop.PATHS) {
      HttpResponse<String> response = host.exchange(path);
      Map<String, List<String>> headers = new TreeMap<>(response.headers().map());
      headers.remove("date");
      answers.put(
          path,
          (response.statusCode() + " " + response.body() + " " + headers)
              .replaceAll("JSESSIONID=\\w+", "JSESSIONID"));
    }
    return answers;
  }

  @BeforeAll
  static void runWithoutTheStarter() {
    try (Host host = shop().withoutStarter().start()) {
      withoutStarter = answers(host);
    }
    assertThat(withoutStarter.get("/secret")).startsWith("401");
    assertThat(withoutStarter.get("/missing")).startsWith("404 no such item");
    assertThat(withoutStarter.get("/currency")).startsWith("200 EUR");
    assertThat(withoutStarter.get("/cart")).startsWith("200").contains("{\"items\":1}");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withTheStarterThenEveryObserverAndThenEveryLimitThatIsNeverReached(boolean woven) {
    try (Host host = shop().with("garnish.weaving=" + woven).start()) {
      assertThat(answers(host)).containsExactlyEntriesOf(withoutStarter);
      assertThat(
              List.of(AwkwardShop.Secrets.class, AwkwardShop.Items.class, AwkwardShop.Later.class))
          .noneMatch(type -> AopUtils.isAopProxy(host.bean(type)));

      OBSERVERS.forEach(observer -> assertThat(host.attach(observer, "hosts.*")).startsWith("200"));
      assertWatchedAndUnchanged(host);

      Map.of(
              "timeout",
              "value=1h",
              "rate-limit",
              "value=1000/1s,per=caller",
              "bulkhead",
              "value=100",
              "circuit-breaker",
              "window=100")
          .forEach(
              (limit, options) ->
                  assertThat(
                          host.post(
                              "/actuator/decorators/" + limit,
                              "{'enabled': true, 'route': '/**', 'options': '"
                                  + options
                                  + "', 'ttl': '1h'}"))
                      .startsWith("200"));
      assertThat(answers(host)).containsExactlyEntriesOf(withoutStarter);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withEveryObserverInAWideRule(boolean woven) {
    Host.Builder shop = shop().with("garnish.weaving=" + woven);
    OBSERVERS.forEach(observer -> shop.attach(observer, "hosts.*"));
    try (Host host = shop.start()) {
      assertWatchedAndUnchanged(host);
      assertThat(AopUtils.isAopProxy(host.bean(AwkwardShop.Later.class))).isEqualTo(!woven);
      assertThat(
              host.json(
                      "/actuator/decorators",
                      "$.reach[?(@.type =~ /.*Cart/)].notAttachable[*].reason")
                  .toString())
          .contains(woven ? "[]" : "kept in the session");
    }
  }

  private static void assertWatchedAndUnchanged(Host host) {
    assertThat(answers(host)).containsExactlyEntriesOf(withoutStarter);
    assertThat(
            List.of(
                host.timed(AwkwardShop.Closed.class, "closed"),
                host.timed(AwkwardShop.Items.class, "who"),
                host.timed(AwkwardShop.Later.class, "missing"),
                host.timed(AwkwardShop.Later.class, "future"),
                host.timed(AwkwardShop.Visits.class, "visit"),
                host.timed(AwkwardShop.Ledger.class, "inTransaction")))
        .containsOnly(1L);
  }
}
