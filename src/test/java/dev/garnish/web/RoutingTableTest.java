package dev.garnish.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import dev.garnish.testing.App;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

class RoutingTableTest {
  private static App app;

  static class Plain {
    @Timing
    @Route("/plain")
    @Logging(enabled = false)
    Map<String, String> plain() {
      return Map.of("said", "plain");
    }

    @Route(
        value = {"/items/{id}", "${alias:/things}/{id}"},
        methods = {RequestMethod.PUT, RequestMethod.POST})
    String item(@PathVariable int id, @RequestBody String body) {
      return id + body;
    }
  }

  interface Api {
    @GetMapping("/api")
    String api();
  }

  @RestController
  @RequestMapping("/v1")
  static class Versioned implements Api {
    @Override
    @CallCount
    public String api() {
      return "api";
    }

    @Route("/routed")
    String routed() {
      return "routed";
    }
  }

  @RestController
  static class PrivateHandler {
    private final String text = new String("private");

    @GetMapping("/private")
    private String handle() {
      return text;
    }
  }

  @RestController
  static class FinalHandler {
    private final String text = new String("final");

    @GetMapping("/final")
    public final String handle() {
      return text;
    }
  }

  @RestController
  static class OpenField {
    public final List<String> seen = new ArrayList<>();

    @GetMapping("/field")
    String handle() {
      return "field";
    }
  }

  static class Functions implements WebMvcConfigurer {
    @Bean
    RouterFunction<ServerResponse> routes() {
      HandlerFunction<ServerResponse> ok = request -> ServerResponse.ok().body("function");
      return RouterFunctions.route()
          .path(
              "/fn",
              fn ->
                  fn.nest(
                          RequestPredicates.path("/a").or(RequestPredicates.path("/b")),
                          inner -> inner.GET("/{id}", ok))
                      .POST(ok))
          .GET("/top", RequestPredicates.accept(MediaType.TEXT_PLAIN).negate(), ok)
          .build();
    }

    @Override
    public void addViewControllers(ViewControllerRegistry views) {
      views.addRedirectViewController("/old", "/plain");
    }
  }

  @BeforeAll
  static void start() {
    app =
        App.web(
                Plain.class,
                Versioned.class,
                PrivateHandler.class,
                FinalHandler.class,
                OpenField.class,
                Functions.class)
            .with("spring.aop.proxy-target-class=false")
            .start();
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Test
  void everyRouteIsListedWithItsLayersInOrder() {
    List<String> rows = new ArrayList<>();
    for (JsonNode route : app.http().get("/actuator/routes").json().get("routes")) {
      rows.add(
          (route.get("path").asText()
                  + " "
                  + route.get("methods")
                  + " "
                  + route.get("decorators").findValuesAsText("name")
                  + " "
                  + route.path("notAttachable").asText())
              .replace("\"", "")
              .strip());
    }

    assertThat(rows)
        .containsExactly(
            "/error [] [] it is the framework's own",
            "/error [] [] it is the framework's own",
            "/field [GET] []",
            "/final [GET] []",
            "/fn [POST] [] no bean's method handles it",
            "/fn/a/{id} [GET] [] no bean's method handles it",
            "/fn/b/{id} [GET] [] no bean's method handles it",
            "/items/{id} [POST,PUT] [route]",
            "/old [] [] no bean's method handles it",
            "/plain [GET] [timing, route, logging]",
            "/private [GET] []",
            "/things/{id} [POST,PUT] [route]",
            "/top [GET] [] no bean's method handles it",
            "/v1/api [GET] [call-count]",
            "/v1/routed [GET] [route]");
  }

  @ParameterizedTest
  @CsvSource({
    "/plain, {\"said\":\"plain\"}",
    "/v1/api, api",
    "/v1/routed, routed",
    "/private, private",
    "/final, final",
    "/fn/b/1, function"
  })
  void eachKindOfRouteAnswers(String path, String body) {
    assertThat(app.http().get(path).body()).isEqualTo(body);
  }

  @Test
  void aRouteBindsArgumentsAndKeepsToItsMethods() {
    assertThat(app.http().post("/things/7", "x").body()).isEqualTo("7x");
    assertThat(app.http().get("/things/7").status()).isEqualTo(405);
    assertThat(app.bean(OpenField.class).seen).isEmpty();
  }

  static class Rival {
    @Route(value = "/items/{key}", methods = RequestMethod.PUT)
    void rival() {}
  }

  static class RivalOfController {
    @Route("/v1/api")
    void rival() {}
  }

  static class BadPath {
    @Route("/{open")
    void bad() {}
  }

  @Test
  void aRouteThatCannotBeServedStopsStartUp() {
    assertThat(App.web(Plain.class, Rival.class).failure())
        .contains("Plain#item and ", "Rival#rival both answer PUT /items/{key}");
    assertThat(App.web(Versioned.class, RivalOfController.class).failure())
        .contains("Versioned#api and ", "RivalOfController#rival both answer GET /v1/api");
    assertThat(App.web(BadPath.class).failure()).contains("BadPath#bad: @Route[/{open] cannot run");
  }

  @Test
  void aProtectionForRoutesThatItCannotReachStopsStartUp() {
    assertThat(
            App.web(Plain.class, Functions.class)
                .with(
                    "garnish.rules[0].routes=/**",
                    "garnish.rules[0].decorators.login-check.enabled=true")
                .failure())
        .contains(
            "'/**' matches what cannot be decorated", "GET /top (no bean's method handles it)")
        .doesNotContain("/error");
  }

  @RestController
  static class Ordinary {
    @GetMapping("/ordinary")
    void handle() {}
  }

  @Test
  void attachableNoneLeavesControllersAlone() {
    try (App bare = App.web(Ordinary.class).with("garnish.attachable=none").start()) {
      assertThat(AopUtils.isAopProxy(bare.bean(Ordinary.class))).isFalse();
      assertThat(
              bare.http()
                  .post("/actuator/decorators/logging", "{'enabled': true, 'route': '/ordinary'}")
                  .problem(400))
          .contains("garnish.attachable is 'none'");
    }
  }
}
