package hosts;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.config.MeterFilter;
import jakarta.servlet.http.HttpServlet;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.cloud.context.environment.EnvironmentChangeEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.MapPropertySource;
import org.springframework.data.rest.webmvc.BasePathAwareController;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Controller;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/**
 * A controller gets a proxy only where direct calls need one. Otherwise Spring MVC runs its layers.
 */
class HandlersWithoutProxiesTest {
  @RestController
  static final class Sealed {
    @GetMapping("/sealed")
    private String answer() {
      return "sealed";
    }
  }

  @RestController
  static class Reports {
    @GetMapping("/report")
    String report() {
      return "report";
    }

    public String helper() {
      return "helper";
    }
  }

  @RestController
  static class Lonely {
    @GetMapping("/lonely")
    String lonely() {
      return "lonely";
    }

    public String helper() {
      return "helper";
    }
  }

  record Mailer(ObjectProvider<Reports> reports) {}

  record Printer(Reports reports) {}

  @RestController
  static class Sweeper {
    @GetMapping("/sweep")
    @Scheduled(cron = "-")
    public void sweep() {}
  }

  @BasePathAwareController
  @RestController
  static final class Extra {
    @GetMapping("/extra")
    private String extra() {
      return "extra";
    }
  }

  static class Stamp implements MeterFilter {
    @Override
    public Meter.Id map(Meter.Id id) {
      return id;
    }
  }

  @Test
  void wideOverridesBreakNeitherDataRestsControllersNorTheirOwnEndpoint() {
    try (Host host =
        Host.web(Extra.class, Lonely.class, Stamp.class)
            .using(Host.Feature.JPA, Host.Feature.DATA_REST)
            .with("garnish.attachable=*Stamp")
            .start()) {
      host.attach("timing", "hosts.*");
      assertThat(host.get("/extra")).startsWith("200").contains("extra");
      host.post(
          "/actuator/decorators/bulkhead",
          "{'enabled': true, 'method': 'hosts.*', 'options': 'value=0', 'ttl': '1h'}");

      assertThat(host.get("/lonely")).startsWith("503");
      assertThat(host.get("/actuator/decorators")).startsWith("200");
    }
  }

  @Retention(RUNTIME)
  @interface Staff {}

  @RestController
  @Staff
  static class Office {
    @GetMapping("/office")
    String office() {
      return "office";
    }
  }

  private static void assertTimedAndLimited(Host host, Class<?> type, String method, String route) {
    assertThat(
            host.post("/actuator/decorators/timing", "{'enabled': true, 'route': '" + route + "'}"))
        .startsWith("200");
    assertThat(
            host.post(
                "/actuator/decorators/rate-limit",
                "{'enabled': true, 'route': '"
                    + route
                    + "', 'options': 'value=1/1h', 'ttl': '1h'}"))
        .startsWith("200");

    assertThat(List.of(host.get(route), host.get(route)))
        .map(answer -> answer.substring(0, 3))
        .containsExactly("200", "429");
    assertThat(host.timed(type, method)).isEqualTo(2);
    assertThat(host.context().getBeansWithAnnotation(Controller.class).values())
        .noneMatch(AopUtils::isAopProxy);
  }

  @EnableWebMvc
  static class OwnMvc {}

  @ParameterizedTest
  @ValueSource(classes = {Lonely.class, OwnMvc.class})
  void aPrivateHandlerOfAFinalClassIsTimedAndLimitedByTwoPosts(Class<?> other) {
    try (Host host = Host.web(Sealed.class, other).start()) {
      assertTimedAndLimited(host, Sealed.class, "answer", "/sealed");
      assertThat(host.json("/actuator/decorators", "$.reach[?(@.type =~ /.*Sealed/)].notes[*]"))
          .singleElement()
          .asString()
          .contains("see requests only", "the class is final")
          .doesNotContain("garnish.attachable");
    }
  }

  static class OwnAdapter extends WebMvcConfigurationSupport {
    @Override
    protected RequestMappingHandlerAdapter createRequestMappingHandlerAdapter() {
      return new RequestMappingHandlerAdapter() {
        @Override
        protected ServletInvocableHandlerMethod createInvocableHandlerMethod(
            HandlerMethod handler) {
          return new ServletInvocableHandlerMethod(handler) {
            @Override
            protected Object doInvoke(Object... arguments) throws Exception {
              Object result = super.doInvoke(arguments);
              return result instanceof String text ? text + "!" : result;
            }
          };
        }
      };
    }
  }

  @Test
  void anApplicationKeepsItsOwnAdapterAndCanStillBeAttachedTo() {
    try (Host host =
        Host.web(OwnAdapter.class, Lonely.class, Reports.class, Sealed.class, Office.class)
            .start()) {
      assertTimedAndLimited(host, Lonely.class, "lonely", "/lonely");
      host.attach("timing", "*Reports.report");

      assertThat(host.get("/report")).isEqualTo("200 report!");
      assertThat(host.attach("timing", "*Sealed.answer"))
          .startsWith("400")
          .contains("handler adapter of its own", "final");
      assertThat(host.attach("timing", "*Office.office"))
          .startsWith("400")
          .contains("would hide its @Staff");
    }
  }

  @Test
  void aProtectionByRouteStillCoversDirectCallsAndWarnsOfWhatItsProxiesHide() {
    try (Host host =
        Host.web(Reports.class, Office.class, Sealed.class)
            .attach("login-check", "/report,/sealed")
            .start()) {
      assertThatThrownBy(host.bean(Reports.class)::report).isInstanceOf(CallRefusedException.class);
      assertThat(host.get("/sealed")).startsWith("401");
      assertThat(host.warnings())
          .hasSize(3)
          .anyMatch(warning -> warning.matches(".*Office: .*does not show @Staff.*@Inherited.*"))
          .anyMatch(note -> note.startsWith("@LoginCheck will refuse every call"));
    }
  }

  @Test
  void withAWatchedFileOnlyAnInjectedControllerGetsAProxy(@TempDir Path folder) throws IOException {
    Path file = Files.createFile(folder.resolve("live.yml"));
    try (Host host =
        Host.web(Reports.class, Lonely.class, Mailer.class, Sweeper.class)
            .with("garnish.config-file=" + file)
            .start()) {
      Files.writeString(
          file,
          "garnish.rules: [{methods: ['*Reports.*', '*Lonely.*'], decorators.login-check.enabled:"
              + " true}]");
      await().atMost(Duration.ofMinutes(1)).until(() -> host.get("/lonely").startsWith("401"));

      assertThat(AopUtils.isAopProxy(host.bean(Lonely.class))).isFalse();
      assertThat(AopUtils.isAopProxy(host.bean(Sweeper.class))).isTrue();
      assertThat(host.warnings())
          .anyMatch(
              note -> note.contains("Lonely#lonely: @LoginCheck does not cover direct calls"));
      assertThatThrownBy(host.bean(Mailer.class).reports().getObject()::report)
          .isInstanceOf(CallRefusedException.class);
    }
  }

  @Test
  void aRefreshIsAppliedWholeOrNotAtAll() {
    Map<String, Object> remote = new HashMap<>();
    try (Host host =
        Host.web(Reports.class, Printer.class)
            .using(Host.Feature.CLOUD)
            .with("management.endpoint.refresh.access=unrestricted")
            .start()) {
      host.context()
          .getEnvironment()
          .getPropertySources()
          .addFirst(new MapPropertySource("remote", remote));
      Runnable refresh =
          () -> host.context().publishEvent(new EnvironmentChangeEvent(remote.keySet()));
      remote.putAll(
          Map.of(
              "garnish.rules[0].routes",
              "/report",
              "garnish.rules[0].decorators.login-check.enabled",
              "true",
              "garnish.decorators.timing.slow",
              "soon"));
      refresh.run();
      assertThat(host.get("/report")).startsWith("200");
      assertThat(host.warnings())
          .singleElement()
          .asString()
          .contains("Keeping the last good settings", "'soon'");

      remote.remove("garnish.decorators.timing.slow");
      remote.put("garnish.weaving", "true");
      refresh.run();
      assertThat(host.get("/report")).startsWith("401");
      assertThat(String.join("\n", host.warnings()))
          .contains("does not cover direct calls", "Printer", "read once, at start-up")
          .doesNotContain("last good");

      for (String roles : List.of("ADMIN", "")) {
        remote.put("garnish.rules[0].decorators.login-check.roles", roles);
        refresh.run();
      }
      assertThat(String.join("\n", host.warnings()))
          .contains("would weaken the protection of", "roles is empty");
    }
  }

  @EnableWebSocket
  static class Sockets implements WebSocketConfigurer {
    @Override
    public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
      registry.addHandler(new TextWebSocketHandler(), "/admin/live");
    }

    @Bean("/admin/dump")
    static HttpRequestHandler dump() {
      return (request, response) -> {};
    }

    @Bean
    static ServletRegistrationBean<HttpServlet> legacy() {
      return new ServletRegistrationBean<>(new HttpServlet() {}, "/admin/old/*");
    }

    @RestController
    static class Admin {
      @GetMapping("/admin/users")
      String users() {
        return "users";
      }
    }
  }

  @Test
  void whatNoControllerServesIsListedAndAProtectionIsWarnedOfIt() {
    try (Host host =
        Host.web(Sockets.class, Sockets.Admin.class).attach("login-check", "/admin/**").start()) {
      assertThat(
              host.json(
                  "/actuator/routes",
                  "$.routes[?(@.notAttachable == 'no controller serves it')].path"))
          .containsExactly("/admin/dump", "/admin/live", "/admin/old/**");
      assertThat(host.warnings().get(0))
          .contains(
              "also matches what no decorator can protect: /admin/dump, /admin/live,"
                  + " /admin/old/**");
    }
  }
}
