package dev.garnish.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.engine.LayerView;
import dev.garnish.testing.App;
import dev.garnish.testing.Wrap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class StartUpSettingsTest {

  @RestController
  static class Prices {
    @GetMapping("/prices")
    public String list() {
      return "prices";
    }
  }

  static class Warmer {
    Warmer(Prices prices) {
      prices.list();
    }
  }

  @Test
  void aRouteRuleReachesAHandlerThatWasCalledBeforeRoutesWereKnown() {
    try (App app =
        App.web(Prices.class, Warmer.class)
            .with(
                "garnish.rules[0].routes=/prices",
                "garnish.rules[0].decorators.login-check.enabled=true")
            .start()) {
      assertThat(app.http().get("/prices").problem(401)).isEqualTo("Log in to do this.");
    }
  }

  static class Service {
    @Logging
    @Memoize
    @LoginCheck
    public String find() {
      return "x";
    }
  }

  interface Finder {
    String findAll();
  }

  static class Undecorated implements Finder {
    @Override
    public String findAll() {
      return "x";
    }
  }

  static final class Unproxyable {
    public void findNone() {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          garnish.decorators.loging.enabled=false   | garnish.decorators.loging.enabled: unknown decorator 'loging'. Did you mean 'logging'?
          garnish.decorators.logging.enbled=false   | garnish.decorators.logging.enbled: unknown logging option 'enbled'. Did you mean 'enabled'?
          garnish.decorators.logging.level=debgu    | garnish.decorators.logging.level: unknown value 'debgu'. Did you mean 'debug'?
          garnish.decorators.timing.slow=-1s        | garnish.decorators.timing.slow: slow must be a duration
          garnish.decorators.memoize.max-size=many  | garnish.decorators.memoize.max-size: 'many' is not a whole number.
          garnish.decorators.memoize.max-size=0     | garnish.decorators.memoize.max-size: max-size must be at least 1
          garnish.decorators.route.value=/other     | garnish.decorators.route.value: the options of @Route are fixed
          garnish.stict=true                        | garnish.stict: unknown key 'stict'. Did you mean 'strict'?
          garnish.console.enable=true               | Did you mean 'console.enabled'?
          garnish.attachable=true                   | garnish.attachable: 'true' is neither 'none' nor a class pattern
          garnish.store=redis                       | garnish.store: redis needs spring.application.name
          garnish.config-file=absent.yml            | absent.yml is missing.
          """)
  void aWrongPropertyStopsStartUpWithAnAnalysis(
      String property, String message, CapturedOutput output) {
    assertThat(App.plain(Service.class).with(property).failure()).contains(message);
    assertThat(output).contains("APPLICATION FAILED TO START", message);
  }

  @Test
  void environmentVariablesCountAndTheCommandLineWinsOverThem() {
    Map<String, Object> variables =
        Map.of(
            "GARNISH_DECORATORS_LOGGING_ENABLED", "false",
            "GARNISH_DECORATORS_LOGGING_VALUE", "variable",
            "GARNISH_DECORATORS_MEMOIZE_MAX_SIZE", "7",
            "GARNISH_DECORATORS_LOGIN_CHECK_ROLES", "A,B",
            "GARNISH_RULES_0_METHODS_0", "*Service.find",
            "GARNISH_RULES_0_DECORATORS_CALLCOUNT_ENABLED", "true",
            "GARNISH_SERVICE_HOST", "set by the platform");
    try (App app =
        App.plain(Service.class)
            .environment(variables)
            .with("garnish.decorators.logging.value=argument")
            .start()) {
      List<LayerView> layers = app.layers("#find");

      assertThat(app.stack("#find"))
          .containsExactly("login-check", "call-count", "logging off", "memoize");
      assertThat(layers.get(0).options().get("roles").value()).isEqualTo(List.of("A", "B"));
      assertThat(layers.get(2).options().get("value").value()).isEqualTo("argument");
      assertThat(layers.get(3).options().get("max-size").value()).isEqualTo(7L);
    }
  }

  @Test
  void aRuleAttachesAUsersDecoratorToABeanByItsInterfaceAndAGlobalSwitchDoesNot() {
    try (App app =
        App.plain(Undecorated.class, Wrap.Wrapper.class)
            .with(
                "garnish.decorators.timing.enabled=true",
                "garnish.rules[0].methods=*$Finder.find*",
                "garnish.rules[0].decorators.wrap.enabled=true",
                "garnish.rules[0].decorators.wrap.value=ruled")
            .start()) {
      assertThat(app.bean(Finder.class).findAll()).isEqualTo("ruled(x)");
      assertThat(app.stack("#findAll")).containsExactly("wrap");
    }
  }

  @Test
  void attachableGivesABeanAProxyForLater() {
    try (App without = App.plain(Undecorated.class).start();
        App with =
            App.plain(Undecorated.class)
                .with("garnish.attachable=dev.garnish.*Undecorated")
                .start()) {
      assertThatThrownBy(() -> without.turn("timing", "*.findAll", true))
          .hasMessageContaining("name its class in garnish.attachable");
      with.turn("call-count", "*.findAll", true);
      with.bean(Finder.class).findAll();
      assertThat(with.layers("#findAll").get(0).state()).containsEntry("count", 1L);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          *.fnid  | garnish.rules[0]: '*.fnid' matches no method. A private or static one is matched only with weaving
          *.find* | Unproxyable#findNone (the class is final; or set garnish.weaving=true)
          """)
  void aRuleThatFallsShortIsAWarningAndAnErrorForAProtection(String pattern, String message) {
    Function<String, App.Builder> attaching =
        name ->
            App.plain(Service.class, Unproxyable.class)
                .with(
                    "garnish.rules[0].methods=" + pattern,
                    "garnish.rules[0].decorators." + name + ".enabled=true");
    try (App app = attaching.apply("timing").start()) {
      assertThat(app.warnings()).singleElement().asString().contains(message);
    }
    assertThat(attaching.apply("login-check").failure()).contains(message);
  }

  @Test
  void aProtectionThatConfigurationSwitchesOffIsLoggedAndMetered(CapturedOutput output) {
    try (App app =
        App.plain(Service.class).with("garnish.decorators.login-check.enabled=false").start()) {
      assertThat(app.bean(Service.class).find()).isEqualTo("x");
      assertThat(output)
          .containsPattern(
              "WARN .*Service#find: @LoginCheck is a protection, and is switched off by"
                  + " garnish.decorators.login-check.enabled");
      assertThat(
              app.meters()
                  .get("garnish.decorator.layers")
                  .tags("decorator", "login-check", "kind", "protection", "state", "off")
                  .gauge()
                  .value())
          .isOne();
    }
  }

  @Test
  void aPropertyThatHasNoEffectIsWarnedOf(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("live.yml"), "garnish.decorators.logging.enabled: true");
    try (App app =
        App.plain(Service.class)
            .environment(
                Map.of(
                    "GARNISH_RULE_0_ROUTES",
                    "/a",
                    "GARNISH_STRICKT",
                    "true",
                    "GARNISH_PORT",
                    "80",
                    "GARNISH_RULES_0_METHODS",
                    "*.find",
                    "GARNISH_RULES_0_DECORATORS_LOGINCHECK_ROLES",
                    "A",
                    "GARNISH_DECORATORS_LOGGING_VALUE",
                    "${UNSET}"))
            .with(
                "garnish.config-file=" + file,
                "garnish.decorators.logging.enabled=false",
                "garnish.decorators.logging.value=set",
                "garnish.rules[0].methods=*.find",
                "garnish.rules[0].decorators.timing.enabled=true")
            .start()) {
      assertThat(String.join("\n", app.warnings()))
          .hasLineCount(4)
          .contains(
              "GARNISH_RULE_0_ROUTES is ignored. Did you mean 'rules'?",
              "GARNISH_STRICKT is ignored. Did you mean 'strict'?",
              "garnish.decorators.logging.enabled has no effect, because the watched file overrules"
                  + " it",
              "with its protection of *.find, does not apply");
    }
  }

  @Test
  void aProtectionWithEmptyBracesInTheApplicationsOwnFileStopsStartUp(@TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("own.yml"),
            "other: 1\n"
                + "---\n"
                + "garnish.rules:\n"
                + "- methods: '*.findAll'\n"
                + "  decorators: {timing.enabled: true, login-check: {}}");

    assertThat(
            App.plain(Undecorated.class).with("spring.config.location=" + file.toUri()).failure())
        .contains("login-check is not on", "add 'enabled: true'");
  }

  @Test
  void twoListsOfRulesThatBootWouldMixStopStartUp(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("own.yml"),
            "garnish:\n  rules: [{methods: '*.find'}]\ngarnish.rules: [{methods: '*.other'}]");

    assertThat(App.plain(Service.class).with("spring.config.location=" + file.toUri()).failure())
        .startsWith("own.yml, lines 2 and 3: garnish.rules is written twice");
  }
}
