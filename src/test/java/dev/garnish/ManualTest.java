package dev.garnish;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReadmeTest {
  private static final Pattern SNIPPET = Pattern.compile("(?s)```java\n(.*?)```");

  @Test
  void itsJavaIsTheDemos() throws IOException {
    StringBuilder demo = new StringBuilder();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java/dev/garnish/demo"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        demo.append(Files.readString(file).replaceAll("\\s", ""));
      }
    }
    List<String> parts =
        SNIPPET
            .matcher(Files.readString(Path.of("README.md")))
            .results()
            .flatMap(snippet -> Stream.of(snippet.group(1).replaceAll("\\s", "").split("//…")))
            .toList();

    assertThat(parts).isNotEmpty().allMatch(part -> demo.indexOf(part) >= 0);
  }
}
