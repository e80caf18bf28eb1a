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
}
