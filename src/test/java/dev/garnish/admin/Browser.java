package dev.garnish.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.garnish.testing.Program;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.springframework.core.io.ClassPathResource;

/** Headless Chromium. Screenshots go to target/screenshots. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options = new ChromeOptions().setBinary(Program.find("chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--window-size=1360,1100");
    if (Program.isRoot()) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(new File(Program.find("chromedriver")))
                .build(),
            options);
  }

  ChromeDriver driver() {
    return driver;
  }

  WebElement find(String css) {
    return await()
        .ignoreExceptions()
        .until(() -> driver.findElement(By.cssSelector(css)), Objects::nonNull);
  }

  /** Tries again if a redraw replaces the element. */
  void click(String css) {
    await()
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              WebElement target = driver.findElement(By.cssSelector(css));
              // The driver's own scrolling would leave it beneath the charts, which stay on top.
              driver.executeScript("arguments[0].scrollIntoView({block: 'nearest'})", target);
              target.click();
            });
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  List<String> texts(String css) {
    List<?> texts =
        (List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)",
                css);
    return texts.stream().map(String::valueOf).toList();
  }

  void awaitText(String css, String regex) {
    await()
        .atMost(Duration.ofSeconds(40))
        .pollInterval(Duration.ofMillis(50))
        .untilAsserted(() -> assertThat(String.join("|", texts(css))).containsPattern(regex));
  }

  void emulate(int width, String scheme) {
    emulate(width, width < 500 ? 3000 : 1300, scheme);
  }

  void emulate(int width, int height, String scheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  /** Script errors, failed loads and breaches of the content security policy. */
  List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> message.matches(".*/(garnish|console)/.*"))
        .toList();
  }

  void screenshot(String name) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
        driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }

  /** What axe finds wrong with the page as it is. */
  List<String> violations() throws IOException {
    driver.executeScript(
        new ClassPathResource("axe.min.js").getContentAsString(StandardCharsets.UTF_8));
    List<?> found =
        (List<?>)
            driver.executeScript(
                "return axe.run().then(result => result.violations.flatMap(one =>"
                    + " one.nodes.map(node => one.id + ': ' + node.html + node.failureSummary)))");
    return found.stream().map(String::valueOf).toList();
  }

  /** Tries again if a redraw replaces the field. */
  void enter(String css, String text) {
    await()
        .ignoreExceptions()
        .untilAsserted(() -> find(css).sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.ENTER));
  }

  /** Scrolls to the top, and fails if the page stays wider than the window. */
  void awaitFit() {
    await()
        .until(
            () ->
                (Boolean)
                    driver.executeScript(
                        "scrollTo(0, 0); return document.documentElement.scrollWidth <="
                            + " innerWidth"));
  }

  /** Whether an element is wholly inside the window, with nothing on top of it. */
  boolean sees(String css) {
    return (Boolean)
        driver.executeScript(
            """
            const node = document.querySelector(arguments[0]);
            const box = node.getBoundingClientRect();
            return box.top >= 0 && box.bottom <= innerHeight
                && node.contains(document.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2));
            """,
            css);
  }

  /** The key of the control that has the focus. */
  String focused() {
    return (String) driver.executeScript("return document.activeElement.dataset.key");
  }

  /** From now on, keeps each text that an element shows, for {@link #watched}. */
  void watch(String css) {
    driver.executeScript(
        """
        const css = arguments[0];
        const texts = ((window.watched ??= {})[css] = []);
        new MutationObserver(() => {
          const text = document.querySelector(css)?.textContent ?? '';
          if (text !== texts.at(-1)) texts.push(text);
        }).observe(document.body, { subtree: true, childList: true, characterData: true });
        """,
        css);
  }

  List<String> watched(String css) {
    return ((List<?>) driver.executeScript("return window.watched[arguments[0]]", css))
        .stream().map(String::valueOf).toList();
  }
}
