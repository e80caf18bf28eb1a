package dev.garnish.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.Keys;

/**
 * An operator's whole job on the demo, by clicks in Chromium. Each step goes on from the one
 * before, so run the whole class.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class IncidentTest {
  private static final String QUOTE = "#samples button:last-child";

  @AutoClose private static Browser browser;
  @AutoClose private static App app;

  @BeforeAll
  static void start() {
    browser = new Browser();
    app = App.demo().start();
  }

  private static void startAfresh() {
    browser.driver().executeScript("history.replaceState(null, '', '#')");
    browser.driver().navigate().refresh();
    browser.find("#routes .row");
  }

  @Test
  @Order(1)
  void theSlowestRouteComesFirstAndStaysSelectedAfterAReload() {
    List.of(
            "/ping",
            "/quote?kilos=1",
            "/quote?kilos=5",
            "/quote?kilos=9",
            "/quote?kilos=12",
            "/ping")
        .forEach(app.http()::get);
    browser.driver().get(app.http().base().replace("//", "//admin:sample-admin@") + "/garnish/");
    browser.click("[data-key='sort p95']");
    browser.awaitText("#routes li:first-child :is(.path, .calls)", "^/quote\\|4$");
    browser.click("#routes li:first-child .row");
    browser.driver().navigate().refresh();
    browser.awaitText("#detail h2", "^/quote$");
  }

  @Test
  @Order(2)
  void lookingInsideShowsTheCauseAndTheCallsBeneath() {
    browser.click("[data-key='look']");
    browser.awaitText("#inside", "Waiting for the next call.*Not reached");
    browser.click(QUOTE);
    browser.awaitText(
        ".cause", "QuoteService.quote\\(.* in a decorator of TeaSupplier.centsPerKilo");
    assertThat(browser.texts(".waterfall .method"))
        .containsExactly("Quotes#quote", "QuoteService#quote", "TeaSupplier#centsPerKilo");
  }

  @Test
  @Order(3)
  void aTimeoutIsAttachedAndRetunedAndWrongValuesAreExplained() {
    browser.click("option[value='timeout']");
    browser.enter("[data-key='limit value']", "soon");
    browser.awaitText(".attach .reason", "must be a duration");
    browser.enter("[data-key='limit value']", "5s");
    browser.enter("[data-key='option timeout value']", "7");
    browser.awaitText(".edit .reason", "not a duration with a unit");
    browser.enter("[data-key='option timeout value']", "100ms");
    browser.awaitText("#overrides", "value=100ms");
  }

  @Test
  @Order(4)
  void aCallThatTimesOutShowsWhereverItCounts() {
    browser.click(QUOTE);
    browser.awaitText("#toast", "answered 504");
    browser.awaitText(".recent .failed", "took too long");
    browser.awaitText("#detail .state", "rejections 1");
    browser.awaitText("#routes li:first-child .errors", "^1$");
    browser.awaitText(".cause", "timeout layer on Quotes.quote refused the call");
  }

  @Test
  @Order(5)
  void theCallsCanBeFilteredAndOnePinned() {
    browser.click("[data-key='calls filter'] option[value='failed']");
    browser.awaitText(".recent .status", "^504$");
    browser.click("[data-key='calls filter'] option[value='all']");
    browser.click(".recent li:last-child button");
    browser.awaitText(".call .about", "^PinnedCall at .*status 200");
    browser.awaitText("#toast", "^$");
  }

  @Test
  @Order(6)
  void thePageFitsAndIsAccessibleInEachSchemeAndWidth() throws IOException {
    for (String scheme : List.of("light", "dark")) {
      for (int width : List.of(360, 1360)) {
        browser.emulate(width, scheme);
        browser.awaitFit();
        browser.screenshot("inside-" + scheme + "-" + width);
      }
      assertThat(browser.violations()).isEmpty();
    }
  }

  @Test
  @Order(7)
  void switchingBackLeavesTheRouteAsItWas() {
    browser.click("[data-key='switch timeout']");
    browser.awaitText("#changes", "removed timeout");
    browser.click("[data-key='look']");
    browser.awaitText("#overrides", "^None");
    assertThat(app.stack("Quotes#quote")).containsExactly("guard", "timing", "bulkhead");
  }

  @Test
  @Order(8)
  void aBehaviourIsSwitchedOffForAWhileAfterAQuestion() {
    browser.find("#search").sendKeys("supplier", Keys.ARROW_DOWN, Keys.ENTER);
    browser.click("[data-key='switch faulty']");
    browser.click("#question .primary");
    browser.awaitText("#overrides", "faulty.*enabled=false.*left");
    assertThat(browser.errors()).isEmpty();
  }

  /** The route has no decorator, and someone has begun to capture it with curl. */
  @Test
  @Order(9)
  void aRepeatedStatementIsFoundAsTheCause() throws IOException {
    Http admin = app.http().as("admin", "sample-admin");
    admin.post("/actuator/decorators/capture", "{'enabled': true, 'route': '/bestsellers'}");
    browser.emulate(1360, "light");
    startAfresh();
    browser.find("#search").sendKeys("/bestsellers", Keys.ARROW_DOWN, Keys.ENTER);
    browser.awaitText("[data-key='look']", "^Look inside");
    browser.click("[data-key='look']");
    browser.awaitText("[data-key='look']", "^Stop looking");
    IntStream.range(0, 8).forEach(i -> (i % 3 == 2 ? admin : app.http()).get("/bestsellers"));
    browser.awaitText(".recent .status", "^(200\\|){7}200$");
    browser.awaitText(".recent .who", "admin");
    browser.awaitText(".cause", "^This statement ran 12 times.* from sales where tea_id = \\?");
    browser.awaitText("#toast", "^$");
    browser.awaitFit();
    browser.screenshot("cause");
    assertThat(browser.violations()).isEmpty();
  }

  @Test
  @Order(10)
  void onAPhoneTheCauseIsOnTheFirstScreen() throws IOException {
    browser.emulate(360, 640, "light");
    browser.awaitFit();
    assertThat(browser.sees(".cause")).isTrue();
    browser.screenshot("cause-phone");
    browser.emulate(1360, "light");
  }

  @Test
  @Order(11)
  void aPausedListTakesNoNewCalls() {
    browser.click("[data-key='calls pause']");
    browser.awaitText("#inside", "Paused");
    app.http().get("/bestsellers");
    browser.awaitText("#routes li:first-child .calls", "^9$");
    assertThat(browser.texts(".recent .status")).hasSize(8);
    browser.click("[data-key='calls pause']");
    browser.awaitText(".recent .status", "^(200\\|){8}200$");
  }

  @Test
  @Order(12)
  void aHotFrameLinksToItsBean() {
    browser.click(".hot a[href*='SalesReport']");
    browser.awaitText("#detail h2", "SalesReport#topThree");
    browser.driver().navigate().back();
  }

  @Test
  @Order(13)
  void theCaptureIsNarrowedToFailuresAndThenEnded() {
    browser.click("[data-key='calls filter'] option[value='failed']");
    browser.click("[data-key='calls keep']");
    browser.awaitText("#overrides", "failures-only=true");
    browser.click("[data-key='look']");
    browser.awaitText("#toast", "no longer captured");
    assertThat(app.stack("Bestsellers#list")).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  /** This step and the next two follow docs/slow-route.md, and take its pictures. */
  @Test
  @Order(14)
  void sortingByTotalTimeFindsTheBusyRoute() throws IOException {
    browser.emulate(1360, 740, "light");
    startAfresh();
    browser.click("[data-key='sort millis']");
    await()
        .ignoreExceptions()
        .until(
            () -> {
              IntStream.range(0, 10).forEach(i -> app.http().get("/bestsellers"));
              return browser.texts("#routes li:first-child .path").equals(List.of("/bestsellers"));
            });
    browser.click("#routes li:first-child .row");
    browser.screenshot("slow-route-table");
  }

  @Test
  @Order(15)
  void aDryRunCountsWhatALimitWouldRefuse() throws IOException {
    browser.click("option[value='rate-limit']");
    browser.find("[data-key='limit value']").sendKeys("2/2h");
    browser.click("[data-key='limit dry run']");
    browser.awaitText("#toast", "is on a dry run");
    browser.enter("[data-key='limit value']", "2/1h");
    browser.awaitText("#overrides", "value=2/1h.*dry-run=true|dry-run=true.*value=2/1h");
    IntStream.range(0, 8).forEach(i -> app.http().get("/bestsellers"));
    browser.awaitText(".dry-run", "would have refused 6 of 8 calls");
    browser.awaitText("#toast", "^$");
    browser.screenshot("slow-route-dry-run");
  }

  @Test
  @Order(16)
  void aLimitThatIsMadeRealRefuses() throws IOException {
    browser.click("[data-key='enforce rate-limit']");
    browser.awaitText("#overrides", "value=2/1h · admin");
    IntStream.range(0, 8).forEach(i -> app.http().get("/bestsellers"));
    browser.awaitText("#routes li:first-child .refused", "^8$");
    browser.awaitText("#toast", "^$");
    browser.screenshot("slow-route-limit");
  }

  @Test
  @Order(17)
  void theFrontPageSendsTheTutorialsRequests() throws IOException {
    browser.driver().get(app.http().base());
    Map.of(
            "[data-path='tutorial/hello']", "^200\\s+Calling hello",
            "[data-path='tutorial/secret']", "^401",
            "[data-login]", "^200\\s+The tea")
        .forEach(
            (button, answer) -> {
              browser.click(button);
              browser.awaitText(button + " ~ output", answer);
            });
    assertThat(browser.violations()).isEmpty();
  }
}
