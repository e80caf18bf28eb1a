package dev.garnish.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.garnish.testing.App;
import io.micrometer.core.instrument.Gauge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class LiveFileTest {
  private Path file;
  private App app;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    file = Files.createFile(folder.resolve("live.yml"));
    app =
        App.web(Shop.class)
            .with("garnish.config-file=" + file, "garnish.decorators.logging.level=warn")
            .start();
  }

  @AfterEach
  void stop() {
    app.close();
  }

  private double reloads(String outcome) {
    return app.meters()
        .get("garnish.settings.reloads")
        .tag("outcome", outcome)
        .functionCounter()
        .count();
  }

  private JsonNode save(String content, String outcome) throws IOException {
    double before = reloads(outcome);
    Files.writeString(file, content);
    await().until(() -> reloads(outcome) == before + 1);
    return app.http().get("/actuator/decorators").json();
  }

  @Test
  void theFileWinsOverPropertiesUntilItsKeyIsRemovedAndCountsSurvive(CapturedOutput output)
      throws IOException {
    app.http().get("/add?a=1&b=1");

    JsonNode report =
        save(
            "garnish.decorators: {logging: {enabled: false, level: error}, call-count.enabled:"
                + " off}",
            "success");
    app.http().get("/add?a=2&b=2");
    assertThat(app.layers("#add").get(1).options().get("level").value()).isEqualTo("error");
    assertThat(report.at("/changes/0/by").asText()).isEqualTo(file.toString());
    assertThat(report.at("/changes/0/what").asText()).contains("set logging.enabled=false");

    save("", "success");
    app.http().get("/add?a=3&b=3");
    assertThat(output)
        .containsPattern("WARN .*\\[\\+] Shop#add\\(a=3, b=3\\)")
        .doesNotContain("a=2, b=2");
    assertThat(app.stack("#add")).containsExactly("route", "logging", "call-count");
    assertThat(app.layers("#add").get(2).state()).containsEntry("count", 2L);
  }

  @Test
  void aFileWithAnyFaultChangesNothingAndIsExplained(CapturedOutput output) throws IOException {
    save("garnish.decorators.logging.enabled: false", "success");
    String good = "garnish.decorators.call-count.enabled: false\n";
    Map<String, String> faults =
        Map.of(
            "garnish.decorators.loging.enabled: true",
                "(live.yml, line 2): unknown decorator 'loging'. Did you mean 'logging'?",
            "garnish.rules: [{routes: /admin/**, decorators.login-check.enabled: true}]",
                "'/admin/**' matches no route",
            "garnish.rules: [{routes: /**, decorators.notify.enabled: true}]",
                "Shop#pay: @Notify cannot run: not for payments.");

    for (Map.Entry<String, String> fault : faults.entrySet()) {
      assertThat(save(good + fault.getKey(), "failure").at("/file/error").asText())
          .contains(fault.getValue());
      assertThat(output).contains(fault.getValue());
      assertThat(app.stack("#add")).containsExactly("route", "logging off", "call-count");
    }
    Gauge failing = app.meters().get("garnish.settings.failing").tag("source", "file").gauge();
    assertThat(failing.value()).isOne();

    assertThat(save(good, "success").at("/file").hasNonNull("error")).isFalse();
    assertThat(failing.value()).isZero();
  }

  @Test
  void aRuleAttachesALoginCheckAndSwitchesARoute() throws IOException {
    JsonNode report =
        save(
            """
            garnish.rules:
              - {routes: [GET /pay], decorators.login-check.enabled: true}
              - {routes: [/add, /ping], decorators.route.enabled: false}
            """,
            "success");

    assertThat(Stream.of("/pay", "/add?a=1&b=2", "/ping"))
        .map(path -> app.http().get(path).status())
        .containsExactly(401, 404, 200);
    assertThat(report.at("/diagnostics/0").asText())
        .endsWith("only a @Route can be switched off, so these still answer: GET /ping.");

    save("garnish: {}", "success");
    assertThat(Stream.of("/pay", "/add?a=1&b=2"))
        .map(path -> app.http().get(path).status())
        .containsExactly(400, 200);
  }
}
