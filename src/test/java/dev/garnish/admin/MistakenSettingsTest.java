package dev.garnish.admin;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.builtin.login.Callers;
import dev.garnish.builtin.login.ServletCallers;
import dev.garnish.engine.Engine;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.SettingsException;
import dev.garnish.settings.file.SettingsFile;
import dev.garnish.testing.App;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/**
 * Settings as people really write them: each does what was meant, or is refused or warned of with
 * the reason.
 */
@ExtendWith(OutputCaptureExtension.class)
class MistakenSettingsTest {
  @TempDir static Path folder;
  private static App app;

  static class Vault {
    @LoginCheck(roles = {"ADMIN", "AUDITOR"})
    @Guard("#n > 0")
    @Logging(arguments = false, mask = "iban")
    public void open(int n) {}
  }

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(
        Files.createDirectories(folder.resolve("public/pay")).resolve("terms.txt"), "terms");
    app =
        App.web(Shop.class, Vault.class)
            .init(context -> context.registerBean(Callers.class, ServletCallers::new))
            .with(
                "hook.secret=zebra",
                "hook.pin=004711",
                "empty=",
                "spring.web.resources.static-locations=" + folder.resolve("public").toUri())
            .start();
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @BeforeEach
  void clear() throws IOException {
    apply("");
    apply("");
  }

  /** "refused: " and the message, or the diagnostics. */
  private static String apply(String yaml) throws IOException {
    Engine engine = app.bean(Engine.class);
    try {
      Path file = Files.writeString(folder.resolve("live.yml"), yaml.replace("\\n", "\n"));
      engine.configure(
          new SettingsFile(file, app.context().getEnvironment()).parse().check(engine.catalogue()));
      return String.join("\n", app.warnings());
    } catch (SettingsException | DecorationException e) {
      return "refused: " + e.getMessage();
    }
  }

  private static String rule(String content) {
    return "garnish.rules: [{" + content + "}]";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          routes: /ping, decorators.login-check: {roles: [ADMIN]}            | true  | Shop#ping, and this rule does not put it there. To attach it, add 'enabled: true'
          routes: /ping, decorators.login-check: {}                          | true  | add 'enabled: true'
          routes: /ping, decorators: {login-check: }                         | true  | add 'enabled: true'
          routes: /add, decorators.guard.value: '#a < 10'                    | true  | add 'enabled: true'
          routes: '/a*', decorators.login-check.roles: [ADMIN]               | false | login-check is not on dev.garnish.admin.Shop#add,
          routes: /ping, decorators.logging.level: warn                      | false | add 'enabled: true'
          routes: /ping, decorators.route.enabled: true                      | false | can only be written in source
          routes: /ping                                                      | false | names no decorator
          routes: /ping, decorators: [logging, timing]                       | true  | not a list of names
          routes: /add, methods: [POST], decorators.timing.enabled: true     | false | routes: ['POST /path']
          methods: 'dev.garnish..*.add', decorators.timing.enabled: true     | false | write 'dev.garnish.*.add'
          methods: dev.garnish.admin.Shop, decorators.timing.enabled: true   | false | add '.*'
          methods: [*.ping], decorators.timing.enabled: true                 | true  | in quotes: "*.ping"
          routes: [/totals/{name}], decorators.timing.enabled: true          | true  | in quotes: "/totals/{name}"
          routes: /add, decorators.logging.mask: '${MASKS}'                  | true  | placeholder 'MASKS'
          routes: /account, decorators.login-check.roles: [A, '${ROLE}']     | true  | placeholder 'ROLE'
          routes: /account, decorators.login-check.roles: '${empty}'         | true  | set but empty
          routes: /pay, decorators.guard: {enabled: true, value: '#card == ${hook.pin}'} | true | '#card == ${hook.pin}' compares String with Integer
          routes: /account, decorators.login-check.roles: ['ADMIN,USER']     | false | a role with a comma
          routes: '/pay/**', decorators.login-check.enabled: true            | false | static files, which no decorator can protect: /pay/terms.txt
          methods: Vault.open, decorators.login-check.roles: [USER]          | false | Vault#open: @LoginCheck has its 'roles' replaced
          methods: Vault.open, decorators.login-check.roles: []              | false | Vault#open: @LoginCheck has its 'roles' replaced
          methods: Vault.open, decorators.guard.value: 'true'                | false | Vault#open: @Guard has its 'value' replaced
          methods: Vault.open, decorators.logging.arguments: true            | false | Vault#open: @Logging has its 'arguments' replaced
          """)
  void aRuleThatDoesLessThanItSaysGetsAMessage(String content, boolean refused, String message)
      throws IOException {
    String said = apply(rule(content));

    assertThat(said).contains(message);
    assertThat(said.startsWith("refused")).as(said).isEqualTo(refused);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "methods: Vault.open, decorators.login-check.roles: [ADMIN]",
        "methods: Vault.open, decorators.guard.message: Sorry.",
        "routes: /account, decorators.login-check.roles: [ADMIN]",
        "methods: 'Shop#add', decorators.timing: {enabled: true, slow: 0.5s}"
      })
  void aRuleThatWeakensNothingGetsNone(String content) throws IOException {
    assertThat(apply(rule(content))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n---\ngarnish:\n  rules:", "\ngarnish.rules:", "\n\"garnish.rules\":"})
  void twoListsOfRulesBothApply(String between) throws IOException {
    String said =
        apply(
            "# 🌿\n"
                + "garnish:\n"
                + "  rules:\n"
                + "  - {routes: /ping, decorators.login-check.enabled: true, decorators.logging:"
                + " {enabled: true, value: first}}"
                + between
                + "\n  - {routes: [/ping, /add], decorators.logging.value: second}");

    assertThat(said)
        .contains("garnish.rules[0].decorators.logging.value (live.yml, line 4) is overruled")
        .hasLineCount(1);
    assertThat(app.stack("#ping")).containsExactly("login-check", "logging");
    assertThat(app.stack("#add")).doesNotContain("login-check");
    assertThat(app.layers("#ping").get(1).options().get("value").value()).isEqualTo("second");
  }

  @Test
  void aRuleThatTakesOverAnothersProtectionNamesTheMethod() throws IOException {
    assertThat(
            apply(
                "garnish.rules: [{routes: [/ping, /add], decorators.login-check: {enabled: true,"
                    + " roles: A}}, {routes: /ping, decorators.login-check.roles: B}]"))
        .contains(
            "garnish.rules[0].decorators.login-check.roles (live.yml, line 1) is overruled on"
                + " dev.garnish.admin.Shop#ping,");
  }

  @Test
  void otherSlipsInAFileAreNamed() throws IOException {
    assertThat(apply("garnish.decorators.logging.level=warn")).contains("refused", ".properties");
    assertThat(
            apply(
                "garnish.decorators.logging.level: warn\n"
                    + "garnish: {decorators: {logging: {level: error}}}"))
        .contains("line 1 has no effect, because line 2 sets 'level' again");
    assertThat(apply("garnish.decorators.timing.slow: 1s")).contains("timing is on no method");
    assertThat(apply("garnish.decorators.frobnicate.enabled: true"))
        .contains("unknown decorator")
        .doesNotContain("Did you mean");
    Function<Integer, String> patterns =
        count ->
            rule(
                IntStream.range(0, count)
                    .mapToObj(i -> "/gone" + i)
                    .collect(joining(",", "decorators.timing.enabled: true, routes: [", "]")));
    assertThat(apply(patterns.apply(20_000))).endsWith("at most 1000 patterns. Use wildcards.");
    assertThat(apply(patterns.apply(1000)))
        .hasLineCount(6)
        .contains("995 more of its patterns match nothing");
  }

  @Test
  void masksAddUpOverAllScopesAndSplitAtCommas(CapturedOutput output) throws IOException {
    apply(
        "garnish.decorators.logging.mask: [city]\n"
            + rule("routes: /add, decorators.logging.mask: ['a, b']"));
    app.http().get("/pay?card=4111&city=Oslo");
    app.http().get("/add?a=1&b=2");

    assertThat(output).contains("pay(card=***, city=***)", "add(a=***, b=***)");
  }

  @Test
  void anEditThatTakesAProtectionOrAMaskAwayNamesTheMethod(CapturedOutput output)
      throws IOException {
    apply(
        "garnish.decorators.logging.mask: [city]\n"
            + rule("routes: /ping, decorators.login-check.enabled: true"));

    assertThat(apply(""))
        .contains(
            "Shop#ping: @LoginCheck is a protection, and the last reload removed it",
            "Shop#pay: @Logging had its 'mask' changed");
    assertThat(output).containsPattern("WARN .*Shop#ping: @LoginCheck is a protection");
  }

  @Test
  void noResolvedPlaceholderReachesACallerOrAnEndpoint() throws IOException {
    String guard =
        "routes: /pay, decorators.guard: {enabled: true, value: \"%s == '${hook.secret}'\"}";
    apply(rule(guard.formatted("#card")));

    assertThat(app.http().get("/pay?card=zebra&city=a").status()).isEqualTo(200);
    assertThat(
            List.of(
                app.http().get("/pay?card=x&city=a").problem(400),
                app.http().get("/actuator/routes").body(),
                app.http().get("/actuator/decorators").body(),
                apply(rule(guard.formatted("#card ) ")))))
        .allSatisfy(text -> assertThat(text).contains("${hook.secret}").doesNotContain("zebra"));
  }
}
