package web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.web.client.TestRestTemplate;
import org.springframework.context.ConfigurableApplicationContext;

/** The application as Spring AOT has built it, on the JVM. */
class AheadOfTimeTest {
  @BeforeEach
  void useWhatWasGenerated() {
    System.setProperty("spring.aot.enabled", "true");
  }

  @AfterEach
  void stopUsingIt() {
    System.clearProperty("spring.aot.enabled");
  }

  private static ConfigurableApplicationContext start(String setting) {
    SpringApplication application = new SpringApplication(WebApplication.class);
    application.setMainApplicationClass(WebApplication.class);
    return application.run("--server.address=127.0.0.1", "--server.port=0", setting);
  }

  @Test
  void protectionsRunForRequestsAndForDirectCalls() {
    try (ConfigurableApplicationContext context = start("--garnish.strict=true")) {
      String url =
          "http://127.0.0.1:"
              + context.getEnvironment().getProperty("local.server.port")
              + "/report";

      assertThat(
              context.containsBean(
                  "org.springframework.context.annotation.internalConfigurationAnnotationProcessor"))
          .isFalse();
      assertThat(new TestRestTemplate().getForObject(url + "?user=boss", String.class))
          .isEqualTo("report");
      assertThat(new TestRestTemplate().getForObject(url, String.class)).contains("\"status\":401");
      assertThatThrownBy(context.getBean(WebApplication.class)::report)
          .isInstanceOf(CallRefusedException.class);
    }
  }

  @Test
  void weavingThatTheBuildDidNotHaveStopsStartUp() {
    assertThatThrownBy(() -> start("--garnish.weaving=true"))
        .rootCause()
        .hasMessageContaining("when Spring AOT built it");
  }
}
