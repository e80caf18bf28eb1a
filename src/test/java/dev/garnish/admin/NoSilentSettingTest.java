package dev.garnish.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.engine.Engine;
import dev.garnish.engine.Registry;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.file.SettingsFile;
import dev.garnish.testing.App;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.springframework.core.env.StandardEnvironment;

/** For generated settings over a small application, each shows in a layer or in a message. */
class NoSilentSettingTest {
  private static App app;
  private static Path file;

  @BeforeContainer
  static void start() throws IOException {
    app = App.web(Shop.class).start();
    file = Files.createTempFile("settings", ".yml");
  }

  @AfterContainer
  static void stop() throws IOException {
    app.close();
    Files.delete(file);
  }

  /** Each setting is a YAML document of its own, on one line. */
  @Provide
  Arbitrary<List<String>> documents() {
    Arbitrary<String> option =
        Arbitraries.of(
            "logging.enabled: true",
            "logging.enabled: false",
            "logging.level: warn",
            "logging.level: error",
            "logging.value: x",
            "logging.mask: [a]",
            "timing.slow: 1s",
            "timing.enabled: true",
            "timing: {}",
            "memoize.ttl: 1m",
            "memoize.enabled: false",
            "call-count.enabled: false",
            "route.enabled: false",
            "route.enabled: true",
            "login-check.enabled: true",
            "login-check.enabled: false",
            "login-check.roles: [A]",
            "guard.message: x");
    Arbitrary<String> target =
        Arbitraries.of(
            "",
            "",
            "routes: /ping",
            "routes: /add",
            "routes: /account",
            "routes: '/**'",
            "routes: /error",
            "routes: /absent",
            "methods: 'Shop#pay'",
            "methods: '*.a*'");
    return Combinators.combine(option, target)
        .as(
            (what, where) ->
                where.isEmpty()
                    ? "garnish.decorators." + what
                    : "garnish.rules: [{" + where + ", decorators." + what + "}]")
        .filter(line -> !line.equals("garnish.decorators.timing: {}"))
        .list()
        .ofMinSize(1)
        .ofMaxSize(5);
  }

  @Property(seed = "12", tries = 400)
  void eachSettingShowsInALayerOrInADiagnostic(@ForAll("documents") List<String> documents)
      throws IOException {
    Files.writeString(file, String.join("\n---\n", documents));
    Engine engine = app.bean(Engine.class);
    try {
      engine.configure(
          new SettingsFile(file, new StandardEnvironment()).parse().check(engine.catalogue()));
    } catch (DecorationException refusal) {
      assertThat(refusal.getMessage()).containsPattern("line \\d+\\)|cannot run");
      return;
    }

    String said = app.bean(Registry.class).methods() + " " + app.warnings();
    for (int i = 0; i < documents.size(); i++) {
      assertThat(said).as(documents.get(i)).contains("line " + (2 * i + 1) + ")");
    }
  }
}
