package dev.garnish.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import dev.garnish.web.RoutingTable;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.util.AntPathMatcher;

/** Replays http-samples/ against the running demo. */
class HttpSamplesTest {
  private static final Pattern VARIABLE = Pattern.compile("(?m)^@(\\w+) = (.*)$");
  private static final Pattern REQUEST = Pattern.compile("(?m)^([A-Z]+) \\{\\{host}}(\\S+)$");

  /** The build runs this class in both modes. */
  private static final boolean WOVEN = Boolean.getBoolean("garnish.weaving");

  private static App demo;

  @BeforeAll
  static void start() {
    demo =
        App.demo()
            .with(WOVEN ? "spring.profiles.active=woven" : "spring.profiles.active=default")
            .start();
  }

  @AfterAll
  static void stop() {
    demo.close();
  }

  private static List<String> files() throws IOException {
    List<String> texts = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("http-samples"))) {
      for (Path file :
          files.filter(one -> WOVEN || !one.endsWith("woven.http")).sorted().toList()) {
        String text = Files.readString(file);
        for (MatchResult variable :
            VARIABLE
                .matcher(text)
                .results()
                .filter(found -> !found.group(1).equals("host"))
                .toList()) {
          text = text.replace("{{" + variable.group(1) + "}}", variable.group(2));
        }
        texts.add(text);
      }
    }
    return texts;
  }

  @TestFactory
  Stream<DynamicTest> eachRequestGetsTheAnswerThatItExpects() throws IOException {
    return files().stream()
        .flatMap(text -> Stream.of(text.split("(?m)^### ")).skip(1))
        .map(
            block ->
                DynamicTest.dynamicTest(
                    block.lines().findFirst().orElseThrow(), () -> replay(block)));
  }

  private static void replay(String block) {
    Matcher request = REQUEST.matcher(block);
    assertThat(request.find()).isTrue();
    String[] headersAndBody = block.substring(request.end()).split("\n\n", 2);
    Http http = new Http(demo.http().base(), Map.of());
    for (String header : headersAndBody[0].strip().lines().toList()) {
      String[] words = header.split(":? ");
      http =
          words[0].equals("Authorization")
              ? http.as(words[2], words[3])
              : http.with(words[0], words[1]);
    }
    Http.Answer answer =
        http.send(
            request.group(1),
            request.group(2),
            HttpRequest.BodyPublishers.ofString(
                headersAndBody.length > 1 ? headersAndBody[1].strip() : ""));

    List<String> expectations = block.lines().filter(line -> line.startsWith("# expect ")).toList();
    assertThat(expectations).isNotEmpty();
    for (String expectation : expectations) {
      String[] words = expectation.replace("\\n", "\n").split(" ", 4);
      switch (words[2]) {
        case "body" -> assertThat(answer.body()).as(request.group()).isEqualTo(words[3]);
        case "contains" -> assertThat(answer.body()).as(request.group()).contains(words[3]);
        default ->
            assertThat(answer.status())
                .as(request.group() + " " + answer.body())
                .isEqualTo(Integer.parseInt(words[2]));
      }
    }
  }

  @Test
  void everyRouteOutsideTheTutorialHasASample() throws IOException {
    List<MatchResult> requests = REQUEST.matcher(String.join("\n", files())).results().toList();

    assertThat(demo.bean(RoutingTable.class).rows())
        .filteredOn(row -> row.handler().startsWith("dev.garnish"))
        .filteredOn(row -> !row.path().startsWith("/tutorial/"))
        .allMatch(
            row ->
                requests.stream()
                    .anyMatch(
                        request ->
                            row.methods().contains(request.group(1))
                                && new AntPathMatcher()
                                    .match(row.path(), request.group(2).split("\\?")[0])));
  }
}
