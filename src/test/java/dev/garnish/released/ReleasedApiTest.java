package dev.garnish.released;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The source side of the promise. japicmp, in the build, checks that old classes still link. */
class ReleasedApiTest {
  @ParameterizedTest
  @CsvSource({"0.1.0, its own API", "0.1.0, today's", "0.2.0, its own API", "0.2.0, today's"})
  void aProgramWrittenAgainstAReleaseCompiles(String release, String against, @TempDir Path folder)
      throws IOException {
    Path released = Path.of("src/test/resources/released", release);
    Path source = Files.copy(released.resolve("Program.java.txt"), folder.resolve("Program.java"));
    String first =
        against.equals("today's") ? "" : released.resolve("api.jar") + File.pathSeparator;
    ByteArrayOutputStream messages = new ByteArrayOutputStream();

    int exitCode =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-proc:none",
                "-cp",
                first + System.getProperty("java.class.path"),
                source.toString());

    assertThat(exitCode).as(messages.toString(UTF_8)).isZero();
  }
}
