package dev.garnish.settings.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.settings.Settings;
import dev.garnish.settings.SettingsException;
import dev.garnish.testing.Fixtures;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.StandardEnvironment;

class SettingsFileTest {
  private static final String CLEAN =
      """
      # café
      garnish:
        decorators:
          timing: { slow: 250ms }
        rules:
          - routes: ["/calc/**"]
            decorators:
              login-check: { enabled: false }
      """;
  private static final String CLEAN_MEANS =
      "set timing.slow=250ms; set login-check.enabled=false on /calc/**";

  @TempDir Path folder;

  private SettingsFile watch(byte[] content) throws IOException {
    return new SettingsFile(
        Files.write(folder.resolve("live.yml"), content), new StandardEnvironment());
  }

  private SettingsFile watch(String content) throws IOException {
    return watch(content.getBytes(UTF_8));
  }

  private static String meaning(SettingsFile file) {
    return file.parse().check(Fixtures.CATALOGUE).changesSince(Settings.NONE);
  }

  private static long reloadsIn(int polls, SettingsFile file) {
    return IntStream.range(0, polls).filter(i -> file.poll()).count();
  }

  static Stream<byte[]> spellings() {
    Stream<byte[]> encoded =
        Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")
            .map(Charset::forName)
            .flatMap(
                charset ->
                    Stream.of(CLEAN.getBytes(charset), ((char) 0xFEFF + CLEAN).getBytes(charset)));
    Stream<byte[]> typed =
        Stream.of(
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("false", "OFF"),
                CLEAN.replace("false", "no"),
                CLEAN.replace("false", "\"False\""),
                CLEAN.replace("login-check", "loginCheck"),
                CLEAN.replace("login-check", "login_check"),
                CLEAN.replace("[\"/calc/**\"]", "/calc/**"),
                CLEAN.replace("timing: { slow: 250ms }", "timing.slow: 250ms\n    logging:"),
                CLEAN.replace("250ms", "'${no.such.key:250ms}'"),
                "---\n" + CLEAN + "---\n",
                "garnish.decorators.timing.slow: 250ms\n"
                    + "garnish.rules[0].routes: /calc/**\n"
                    + "garnish.rules[0].decorators.login-check.enabled: false")
            .map(text -> text.getBytes(UTF_8));
    return Stream.of(encoded, typed, Stream.of(CLEAN.getBytes(Charset.forName("windows-1252"))))
        .flatMap(all -> all);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("spellings")
  void everySpellingMeansTheSame(byte[] content) throws IOException {
    assertThat(meaning(watch(content))).isEqualTo(CLEAN_MEANS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "# nothing\n",
        "---\n",
        "garnish:\n",
        "garnish: {}",
        "garnish:\n  decorators:\n  rules: []\n"
      })
  void anEmptyFileSetsNothing(String content) throws IOException {
    assertThat(watch(content).parse().check(Fixtures.CATALOGUE)).isEqualTo(Settings.NONE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          `250ms }`          | `250ms`               | `live.yml, line 5: broken YAML`
          `timing:`          | `timming:`            | `garnish.decorators.timming.slow (live.yml, line 4): unknown decorator 'timming'. Did you mean 'timing'?`
          `slow:`            | `slwo:`               | `(live.yml, line 4): unknown timing option 'slwo'. Did you mean 'slow'?`
          `250ms`            | `soon`                | `(live.yml, line 4): slow must be a duration`
          `250ms`            | `[1s, 2s]`            | `takes one value, not a list`
          `250ms`            | `1s, slow: 2s`        | `line 4: broken YAML: found duplicate key slow`
          `false`            | `flase`               | `(live.yml, line 8): 'flase' is not true or false`
          `{ enabled: false }` | `false`             | `write 'login-check.enabled'`
          `routes:`          | `route:`              | `unknown rule key 'route'. Did you mean 'routes'?`
          `- routes:`        | `  routes:`           | `rules are a list`
          `"/calc/**"`       | `calc`                | `'calc' is not a route`
          `"/calc/**"`       | `GTE /calc`           | `unknown HTTP method 'GTE'`
          `["/calc/**"]`     | `[]`                  | `applies to nothing`
          `rules:`           | `rule:`               | `unknown key 'rule'. Did you mean 'rules'?`
          `garnish:`         | `garnsh:`             | `Every setting goes under 'garnish:'`
          `# café`           | `garnish.strict: true`| `read once, at start-up`
          """)
  void aMistakeIsNamedWithItsPlace(String right, String wrong, String message) throws IOException {
    SettingsFile file = watch(CLEAN.replace(right, wrong));
    assertThatThrownBy(() -> meaning(file))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"slow: ", "enabled: ", "decorators:\n ", "    - ", "false ", "\n  rules"})
  void aNoBreakSpaceFromAPastedPageIsNamed(String place) throws IOException {
    String pasted = CLEAN.replace(place, place.replace(' ', (char) 0xA0));
    SettingsFile file = watch(pasted);
    assertThat(pasted).isNotEqualTo(CLEAN);
    assertThatThrownBy(() -> meaning(file))
        .hasMessageContaining("no-break or other special space (U+00A0)");
  }

  @Test
  void aNoBreakSpaceInsideAValueIsKept() throws IOException {
    String label = "5" + (char) 0xA0 + "km";
    assertThat(meaning(watch("garnish.decorators.logging.value: " + label))).endsWith(label);
  }

  @Test
  void aValueInALegacyCodePageIsNotGuessedAt() throws IOException {
    SettingsFile file =
        watch("garnish.decorators.logging.value: café".getBytes(Charset.forName("windows-1252")));
    assertThatThrownBy(file::parse)
        .hasMessageContaining("'garnish.decorators.logging.value' holds text that is not UTF-8");
  }

  @Test
  void whatIsPastALimitIsRefused() throws IOException {
    String rule = "- {routes: /a, decorators.timing.enabled: true}\n";
    StringBuilder bomb = new StringBuilder("a0: &a0 [x, x]\n");
    IntStream.range(1, 17)
        .forEach(
            i ->
                bomb.append("a%d: &a%d [*a%d, *a%d, *a%d]\n".formatted(i, i, i - 1, i - 1, i - 1)));

    assertThatThrownBy(watch("#".repeat(1024 * 1024 + 1))::parse)
        .hasMessageEndingWith("is over the limit of 1 MB.");
    assertThat(
            watch("garnish.rules:\n" + rule.repeat(1000)).parse().check(Fixtures.CATALOGUE).rules())
        .hasSize(1000);
    assertThatThrownBy(watch("garnish.rules:\n" + rule.repeat(1001))::parse)
        .hasMessageEndingWith("at most 1000 rules.");
    assertThatThrownBy(watch(bomb.toString())::parse)
        .hasMessageContaining("with its aliases expanded");
    assertThatThrownBy(watch("garnish: &loop [*loop]")::parse)
        .hasMessageContaining("with its aliases expanded");
    assertThatThrownBy(watch("[".repeat(100_000))::parse).isInstanceOf(SettingsException.class);
  }

  @Test
  void noStateInTheMiddleOfASaveIsApplied() throws IOException {
    SettingsFile file = watch("garnish.decorators.timing.slow: 1s");

    Files.writeString(file.path(), "");
    assertThat(reloadsIn(7, file)).isZero();
    Files.writeString(file.path(), CLEAN.substring(0, CLEAN.indexOf("  rules")));
    assertThat(reloadsIn(4, file)).isZero();
    Files.delete(file.path());
    assertThat(reloadsIn(19, file)).isZero();
    Files.move(Files.writeString(folder.resolve("live.tmp"), CLEAN), file.path());

    assertThat(reloadsIn(5, file)).isOne();
    assertThat(meaning(file)).isEqualTo(CLEAN_MEANS);
    assertThat(reloadsIn(50, file)).isZero();
  }

  @Test
  void aFileThatStaysMissingIsAnErrorAndNotAnEmptyFile() throws IOException {
    SettingsFile file = watch(CLEAN);
    Files.delete(file.path());

    assertThat(reloadsIn(50, file)).isOne();
    assertThatThrownBy(file::parse).hasMessageContaining("live.yml is missing");
  }

  @Test
  void aSwappedSymlinkWithTheSameSizeAndTimeIsApplied() throws IOException {
    for (String version : List.of("1", "2")) {
      Path content = Files.createDirectory(folder.resolve(version)).resolve("live.yml");
      Files.setLastModifiedTime(
          Files.writeString(content, "garnish.decorators.timing.slow: " + version + "s"),
          FileTime.fromMillis(0));
    }
    Path data = Files.createSymbolicLink(folder.resolve("..data"), Path.of("1"));
    SettingsFile file =
        new SettingsFile(
            Files.createSymbolicLink(folder.resolve("live.yml"), Path.of("..data/live.yml")),
            new StandardEnvironment());

    Files.move(
        Files.createSymbolicLink(folder.resolve("..next"), Path.of("2")),
        data,
        StandardCopyOption.ATOMIC_MOVE);

    assertThat(reloadsIn(5, file)).isOne();
    assertThat(meaning(file)).isEqualTo("set timing.slow=2s");
  }
}
