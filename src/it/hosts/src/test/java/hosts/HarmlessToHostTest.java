package hosts;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.linkTo;
import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.methodOn;

import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import dev.garnish.builtin.login.Callers;
import jakarta.servlet.FilterChain;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;
import java.io.IOException;
import java.io.Serializable;
import java.lang.annotation.Retention;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.support.JdbcDaoSupport;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.stereotype.Controller;
import org.springframework.util.SerializationUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.socket.server.standard.ServerEndpointExporter;

/** Adding the starter, or a decorator, changes nothing else. */
@ExtendWith(OutputCaptureExtension.class)
class HarmlessToHostTest {

  @RestController
  @SessionScope
  public static class Visits implements Serializable {
    private int count;

    @GetMapping("/visits")
    public int visit() {
      return ++count;
    }
  }

  @SessionScope
  public static class Cart implements Serializable {
    private int items;

    @Timing
    public int add() {
      return ++items;
    }
  }

  @RestController
  public static class Till {
    @Autowired private Cart cart;

    @GetMapping("/add")
    public int add() {
      return cart.add();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sessionBeansSurviveARestartWithTheirLayers(boolean woven, @TempDir Path folder)
      throws IOException {
    Supplier<Host> application =
        () ->
            Host.web(Visits.class, Cart.class, Till.class)
                .with(
                    "garnish.weaving=" + woven,
                    "server.servlet.session.persistent=true",
                    "server.servlet.session.store-dir=" + folder)
                .start();
    String cookie;
    try (Host host = application.get()) {
      cookie =
          host.exchange("/visits").headers().firstValue("Set-Cookie").orElseThrow().split(";")[0];
      host.get("/add", "Cookie", cookie);
    }
    // A new JVM would not have the proxies' classes.
    assertThat(Files.readString(folder.resolve("SESSIONS.ser"), StandardCharsets.ISO_8859_1))
        .contains("Cart")
        .doesNotContain("CGLIB");

    try (Host host = application.get()) {
      assertThat(host.get("/visits", "Cookie", cookie)).isEqualTo("200 2");
      assertThat(host.get("/add", "Cookie", cookie)).isEqualTo("200 2");
      assertThat(host.timed(Cart.class, "add")).isOne();
    }
  }

  @Controller
  @ServerEndpoint("/echo")
  public static class Echo {
    @OnMessage
    public String echo(String text) {
      return text;
    }
  }

  @Test
  void aControllerThatIsAWebSocketEndpointIsLeftAlone() {
    try (Host host = Host.web(Echo.class, ServerEndpointExporter.class).start()) {
      CompletableFuture<String> answer = new CompletableFuture<>();
      WebSocket socket =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .buildAsync(
                  URI.create(host.base().replace("http", "ws") + "/echo"),
                  new WebSocket.Listener() {
                    @Override
                    public CompletionStage<?> onText(
                        WebSocket from, CharSequence text, boolean last) {
                      answer.complete(text.toString());
                      return null;
                    }
                  })
              .join();
      socket.sendText("hi", true);

      assertThat(answer).succeedsWithin(Duration.ofSeconds(30)).isEqualTo("hi");
      socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();
    }
  }

  public static class Stamp extends OncePerRequestFilter {
    @Override
    protected void doFilterInternal(
        HttpServletRequest request, HttpServletResponse response, FilterChain chain)
        throws IOException {
      response.getWriter().write("stamped");
    }
  }

  @Timing
  public static class TimedStamp extends Stamp {}

  @Test
  void aFilterWithInheritedFinalMethodsGetsNoProxy() {
    try (Host host = Host.web(Stamp.class).attach("timing", "hosts.*").start()) {
      assertThat(host.get("/")).isEqualTo("200 stamped");
      assertThat(host.warnings())
          .singleElement()
          .asString()
          .contains("Stamp#", "calls its final method");
    }
    assertThat(Host.web(TimedStamp.class).failure())
        .contains("TimedStamp: decorators cannot run", "Move them to a bean that it calls");
  }

  public static class Dao extends JdbcDaoSupport {
    Dao() {
      setDataSource(new DriverManagerDataSource("jdbc:h2:mem:"));
    }

    @Timing
    public int one() {
      return getJdbcTemplate().queryForObject("select 1", Integer.class);
    }
  }

  @Test
  void aDecoratedClassIsWarnedOfTheFinalMethodsThatItInherits() {
    try (Host host = Host.plain(Dao.class).start()) {
      assertThat(host.bean(Dao.class).one()).isOne();
      assertThat(host.warnings())
          .singleElement()
          .asString()
          .contains("Dao inherits final methods", "getJdbcTemplate");
    }
  }

  static class OwnLogin implements WebMvcConfigurer, HandlerInterceptor, Callers {
    @Override
    public void addInterceptors(InterceptorRegistry registry) {
      registry.addInterceptor(this).order(Ordered.LOWEST_PRECEDENCE);
    }

    @Override
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      request.setAttribute("user", request.getHeader("X-User"));
      return true;
    }

    @Override
    public Principal current() {
      return RequestContextHolder.currentRequestAttributes().getAttribute("user", 0)
              instanceof String name
          ? () -> name
          : null;
    }

    @Override
    public boolean hasRole(Principal caller, String role) {
      return false;
    }
  }

  static class Members {
    @LoginCheck
    @Route("/members")
    int page(@RequestParam int number) {
      return number;
    }
  }

  @Test
  void theGateComesAfterTheHostsInterceptorsAndBeforeBinding() {
    try (Host host = Host.web(OwnLogin.class, Members.class).start()) {
      assertThat(host.get("/members?number=1", "X-User", "a")).isEqualTo("200 1");
      assertThat(host.get("/members?number=x")).startsWith("401");
    }
  }

  @Decoration
  @Retention(RUNTIME)
  @interface Shouted {}

  @Aspect
  static class Watcher {
    final List<String> seen = new CopyOnWriteArrayList<>();

    @Before("execution(* say(..)) && args(text)")
    void before(JoinPoint point, String text) {
      seen.add(point.getArgs()[0] + "/" + text);
    }

    @Bean
    static Decorator<Shouted> shouted() {
      return (options, method) ->
          call -> call.proceed("A") + " " + call.proceed() + " " + call.proceed("B");
    }
  }

  static class Speaker {
    @Shouted
    @Logging
    public String say(String text) {
      return text;
    }
  }

  @Test
  void anAspectBeneathALayerSeesTheArgumentsThatItProceededWith() {
    try (Host host = Host.plain(Watcher.class, Speaker.class).start()) {
      assertThat(host.bean(Speaker.class).say("a")).isEqualTo("A a B");
      assertThat(host.bean(Watcher.class).seen).containsExactly("A/A", "a/a", "B/B");
    }
  }

  @ParameterizedTest
  @CsvSource({"ecs, method", "ecs, method.name", "logstash, method"})
  void aStructuredLineIsWrittenWhenTheMdcHasOneOfItsKeys(
      String format, String key, CapturedOutput output) {
    try (Host host =
        Host.plain(Watcher.class, Speaker.class)
            .with("logging.structured.format.console=" + format)
            .start()) {
      MDC.put(key, "GET");
      host.bean(Speaker.class).say("a");

      assertThat(output)
          .contains(
              "\"garnish_method\":\"Speaker#say\"", "\"arguments\":", "\"" + MDC.get(key) + "\"");
    } finally {
      MDC.remove(key);
      System.clearProperty("CONSOLE_LOG_STRUCTURED_FORMAT");
    }
  }

  @RestController
  @RequestMapping(path = "/api", headers = "X-Api=2")
  public static class Second {
    @Route("/item/{id}")
    public ResponseEntity<String> item(@PathVariable int id) {
      return ResponseEntity.ok(linkTo(methodOn(Second.class).item(id + 1)).toUri().getPath());
    }

    @GetMapping("/old")
    @Route("/new")
    public String both() {
      return "both";
    }
  }

  @RequestMapping(path = "/api", headers = "X-Api=3")
  static class Third {
    @Route("/item/{key}")
    String item() {
      return "third";
    }
  }

  @Test
  void aRouteIsMappedAsAGetMappingIs() {
    try (Host host = Host.web(Second.class, Third.class).using(Host.Feature.SPRINGDOC).start()) {
      assertThat(host.get("/api/item/1", "X-Api", "2")).isEqualTo("200 /api/item/2");
      assertThat(host.get("/api/item/1", "X-Api", "3")).isEqualTo("200 third");
      assertThat(host.get("/api/item/1")).startsWith("404");
      assertThat(List.of(host.get("/api/old", "X-Api", "2"), host.get("/api/new", "X-Api", "2")))
          .containsOnly("200 both");
      assertThat(
              host.json("/actuator/routes", "$.routes[?(@.path =~ /.api.item.*/)].conditions[*]"))
          .containsExactly("headers: X-Api=2", "headers: X-Api=3");
      assertThat(host.get("/v3/api-docs")).contains("\"/api/item/{id}\"");
    }
  }

  public static class Basket implements Serializable {
    private Basket owner;

    @Timing
    public void belongTo(Basket basket) {
      owner = basket;
    }
  }

  @Test
  void aBeanThatHoldsItsOwnProxyIsRefusedAndNotRestoredWithAHole() {
    try (Host host = Host.plain(Basket.class).start()) {
      Basket basket = host.bean(Basket.class);
      basket.belongTo(basket);

      assertThatThrownBy(() -> SerializationUtils.serialize(basket))
          .rootCause()
          .hasMessageContaining("holds a reference to its own proxy");
    }
  }
}
