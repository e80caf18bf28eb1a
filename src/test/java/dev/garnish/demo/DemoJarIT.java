package dev.garnish.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.testing.Http;
import dev.garnish.testing.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** The executable jar, run from a folder outside the checkout. */
class DemoJarIT {
  @TempDir Path folder;

  private static String[] java(String... arguments) {
    return Stream.concat(
            Stream.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-jar",
                System.getProperty("jars") + "-demo.jar"),
            Stream.of(arguments))
        .toArray(String[]::new);
  }

  private void copyConfig() throws IOException {
    FileSystemUtils.copyRecursively(Path.of("config"), folder.resolve("config"));
  }

  @Test
  void withoutConfigItSaysWhatItNeedsAndTouchesNothing() throws Exception {
    assertThat(Program.run(1, folder, Map.of(), java("--server.port=0")))
        .contains("DEMO_USER_PASSWORD", "DEMO_ADMIN_PASSWORD", "config/decorators.yml")
        .doesNotContain("\tat ");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void withASamplePasswordItRefusesToListenBeyondLoopback() throws Exception {
    copyConfig();
    assertThat(
            Program.run(
                1,
                folder,
                Map.of("DEMO_USER_PASSWORD", "a real one"),
                java("--server.port=0", "--server.address=0.0.0.0")))
        .contains("a real password for 'admin'")
        .doesNotContain("for 'user'", "Tomcat");
  }

  @Test
  void aCommentAnsweredWith201SurvivesAKill() throws Exception {
    copyConfig();
    int port = Program.freePort();
    Http http = new Http("http://127.0.0.1:" + port);
    Map<String, String> password = Map.of("DEMO_USER_PASSWORD", "a real one");
    try (Program demo = Program.start(folder, password, java("--server.port=" + port))) {
      demo.awaitOutput("Started DemoApplication");
      assertThat(http.get("/garnish/").status()).isEqualTo(401);
      assertThat(http.as("admin", "sample-admin").get("/garnish/uPlot.esm.js").status())
          .isEqualTo(200);
      assertThat(http.as("admin", "sample-admin").get("/garnish/main.js").status()).isEqualTo(200);
      assertThat(http.as("user", "a real one").post("/comments", "{'text': 'kept'}").status())
          .isEqualTo(201);
      demo.kill();
      assertThat(demo.output()).doesNotContainPattern("\\bWARN\\b");
    }
    try (Program demo = Program.start(folder, password, java("--server.port=" + port))) {
      demo.awaitOutput("Started DemoApplication");
      assertThat(http.get("/comments").json().findValuesAsText("text")).containsExactly("kept");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theWovenProfileRunsFromTheJarSelfAttachedOrWithTheAgentBesideJaCoCo(boolean agent)
      throws Exception {
    copyConfig();
    int port = Program.freePort();
    Http http = new Http("http://127.0.0.1:" + port);
    String options =
        "-javaagent:%s=output=none -javaagent:%s -XX:+DisableAttachMechanism"
            .formatted(System.getProperty("jacoco"), System.getProperty("byteBuddy"));
    try (Program demo =
        Program.start(
            folder,
            agent ? Map.of("JAVA_TOOL_OPTIONS", options) : Map.of(),
            java("--server.port=" + port, "--spring.profiles.active=woven"))) {
      demo.awaitOutput("Started DemoApplication");

      assertThat(http.get("/woven/fib?n=90").body()).isEqualTo("{\"result\":2880067194370816120}");
      assertThat(http.get("/actuator/prometheus").body())
          .contains("woven.Recursion\",method=\"fib\"} 91.0");
    }
  }

  @Test
  void whereTheJvmCannotAttachItNamesTheFlag() throws Exception {
    copyConfig();
    assertThat(
            Program.run(
                1,
                folder,
                Map.of("JAVA_TOOL_OPTIONS", "-XX:+DisableAttachMechanism"),
                java("--server.port=0", "--spring.profiles.active=woven")))
        .contains("Start it with -javaagent:");
  }
}
