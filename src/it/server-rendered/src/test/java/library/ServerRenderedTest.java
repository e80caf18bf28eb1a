package library;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class ServerRenderedTest {
  private static final Pattern TOKEN = Pattern.compile("(name=\"_csrf\"[^>]*? value=\")([^\"]+)");

  /** A browser's visit, as the pages it saw and the SQL that each of them ran. */
  private static final class Visit {
    private final HttpClient browser =
        HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
    private final List<String> seen = new ArrayList<>();
    private String token;
    private String routes;

    Visit(String... properties) throws Exception {
      try (ConfigurableApplicationContext app =
          SpringApplication.run(LibraryApplication.class, properties)) {
        String base =
            "http://127.0.0.1:"
                + app.getEnvironment().getProperty("local.server.port")
                + "/library";
        open(base + "/shelves/1", null);
        open(base + "/login", null);
        open(base + "/login", "username=reader&password=reader");
        open(base + "/shelves/1", null);
        open(base + "/shelves/1?titles=true", null);
        open(base + "/shelves/1", "name=+Verse+");
        open(base + "/shelves/1", null);
        open(base + "/shelves/2", null);
        URI table =
            URI.create(
                "http://127.0.0.1:"
                    + app.getEnvironment().getProperty("local.management.port")
                    + "/actuator/routes");
        routes =
            browser
                .send(
                    HttpRequest.newBuilder(table)
                        .header("Authorization", "Basic cmVhZGVyOnJlYWRlcg==")
                        .build(),
                    HttpResponse.BodyHandlers.ofString())
                .body();
      }
    }

    private void open(String address, String form) throws Exception {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(address)).header("Accept", "text/html");
      if (form != null) {
        request
            .header("Content-Type", "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(form + "&_csrf=" + token));
      }
      Statements.RUN.clear();
      HttpResponse<String> page =
          browser.send(request.build(), HttpResponse.BodyHandlers.ofString());
      TOKEN.matcher(page.body()).results().forEach(found -> token = found.group(2));
      String location =
          page.headers().firstValue("Location").orElse("").replaceAll(":\\d+|;.*", "");
      seen.add(
          page.statusCode()
              + " "
              + location
              + TOKEN
                  .matcher(page.body())
                  .replaceAll("$1")
                  .replaceAll("<div id='created'>.*?</div>", "")
              + Statements.RUN);
    }
  }

  @Test
  void pagesAndSqlAreTheSameWithoutTheStarterWithItAndWithObserversOnEveryRoute(
      CapturedOutput output) throws Exception {
    Visit without =
        new Visit(
            "--spring.autoconfigure.exclude=dev.garnish.autoconfigure.GarnishAutoConfiguration");
    Visit added = new Visit();
    assertThat(output).doesNotContain("ShelfController#", "d.g.", "dev.garnish.engine");
    Visit observed =
        new Visit(
            "--garnish.strict=true",
            "--garnish.rules[0].routes=/**",
            "--garnish.rules[0].decorators.logging.enabled=true",
            "--garnish.rules[0].decorators.timing.enabled=true");

    assertThat(without.seen)
        .map(page -> page.substring(0, 3))
        .containsExactly("302", "200", "302", "200", "200", "302", "200", "404");
    assertThat(without.seen.get(3)).contains("from shelf ").doesNotContain("shelf_titles");
    assertThat(without.seen.get(4)).contains("Sonnets", "shelf_titles");
    assertThat(without.seen.get(6)).contains("<title>Verse</title>");
    assertThat(added.seen).isEqualTo(without.seen);
    assertThat(observed.seen).isEqualTo(without.seen);
    assertThat(output)
        .contains("ShelfController#show(shelf=Shelf[id=1, name=\"Poetry\", titles=<not loaded>]");
    assertThat(observed.routes).contains("library.ShelfController#rename", "\"name\":\"timing\"");
  }
}
