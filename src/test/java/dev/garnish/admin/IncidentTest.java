package dev.garnish.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.testing.App;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** An operator's whole job on the demo, by clicks in Chromium. */
class IncidentTest {
  private static final String QUOTE = "#samples button:last-child";

  @Test
  void fromTheSlowestRouteToItsCauseATimeoutAndBack() throws IOException {
    try (Browser browser = new Browser();
        App app = App.demo().start()) {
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

      browser.click("[data-key='look']");
      browser.awaitText("#inside", "Waiting for the next call.*Not reached");
      browser.click(QUOTE);
      browser.awaitText(
          ".cause",
          "9\\d% .* TeaSupplier#centsPerKilo|100% .* TeaSupplier#centsPerKilo|8\\d% .*"
              + " TeaSupplier");
      assertThat(browser.texts(".waterfall .method"))
          .containsExactly("Quotes#quote", "QuoteService#quote", "TeaSupplier#centsPerKilo");

      browser.click("option[value='timeout']");
      browser.enter("[data-key='limit value']", "soon");
      browser.awaitText(".attach .reason", "must be a duration");
      browser.enter("[data-key='limit value']", "5s");
      browser.enter("[data-key='option timeout value']", "7");
      browser.awaitText(".edit .reason", "not a duration with a unit");
      browser.enter("[data-key='option timeout value']", "100ms");
      browser.awaitText("#overrides", "value=100ms");
      browser.click(QUOTE);
      browser.awaitText("#toast", "answered 504");
      browser.awaitText(".recent .failed", "took too long");
      browser.awaitText("#detail .state", "rejections 1");
      browser.awaitText("#routes li:first-child .errors", "^1$");
      browser.click(".recent li:last-child button");
      browser.awaitText("#toast", "^$");

      for (String scheme : List.of("light", "dark")) {
        for (int width : List.of(360, 1360)) {
          browser.emulate(width, scheme);
          browser.awaitFit();
          browser.screenshot("inside-" + scheme + "-" + width);
        }
        assertThat(browser.violations()).isEmpty();
      }

      browser.click("[data-key='switch timeout']");
      browser.awaitText("#changes", "removed timeout");
      browser.click("[data-key='look']");
      browser.awaitText("#overrides", "^None");
      assertThat(app.stack("Quotes#quote")).containsExactly("guard", "timing", "bulkhead");

      browser.find("#search").sendKeys("supplier", Keys.ARROW_DOWN, Keys.ENTER);
      browser.click("[data-key='switch faulty']");
      browser.click("#question .primary");
      browser.awaitText("#overrides", "faulty.*enabled=false.*left");
      assertThat(browser.errors()).isEmpty();
    }
  }
}
