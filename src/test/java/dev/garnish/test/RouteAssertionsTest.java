package dev.garnish.test;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.resilience.RateLimit;
import dev.garnish.testing.App;
import dev.garnish.web.RoutingTable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.RequestMethod;

class RouteAssertionsTest {
  private static App app;
  private static RoutingTable table;

  static class Admin {
    @Route("/admin/users/{id}")
    @LoginCheck
    @RateLimit(value = "1/1s", dryRun = true)
    public void user() {}

    @Route("/admin/login")
    public void login() {}

    @Route(
        value = "/both",
        methods = {RequestMethod.GET, RequestMethod.POST})
    public void both() {}

    @Route("/off")
    @LoginCheck
    public void off() {}
  }

  @BeforeAll
  static void start() {
    app =
        App.secured(Admin.class)
            .with(
                "garnish.rules[0].routes=/off",
                "garnish.rules[0].decorators.login-check.enabled=false")
            .start();
    table = app.bean(RoutingTable.class);
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Test
  void itNamesEachRouteThatLacksTheDecorator() {
    RouteAssertions.assertThat(table)
        .routes("/admin/**")
        .except("GET /admin/login")
        .allHave(LoginCheck.class);

    assertThatThrownBy(
            () -> RouteAssertions.assertThat(table).except("GET /both").allHave(LoginCheck.class))
        .hasMessage(
            """
            These routes lack @LoginCheck:
              GET /admin/login (%1$s#login)
              POST /both (%1$s#both)
              GET /off (%1$s#off), where it is off\
            """
                .formatted(Admin.class.getName()));
  }

  @Test
  void aDryRunDoesNotCount() {
    assertThatThrownBy(
            () ->
                RouteAssertions.assertThat(table)
                    .routes("/admin/users/{name}")
                    .allHave(RateLimit.class))
        .hasMessageEndingWith("where it is in a dry run");
  }

  @Test
  void anAssertionOverNothingFails() {
    RouteAssertions all = RouteAssertions.assertThat(table);

    assertThatThrownBy(() -> all.routes("/admin/**", "/admni/**"))
        .hasMessage("No route matches '/admni/**'.");
    assertThatThrownBy(() -> all.except("POST /admin/login"))
        .hasMessage("No route matches 'POST /admin/login'.");
    assertThatThrownBy(() -> all.routes("/off").except("/off").allHave(LoginCheck.class))
        .hasMessage("No route is left to check for @LoginCheck.");
  }
}
