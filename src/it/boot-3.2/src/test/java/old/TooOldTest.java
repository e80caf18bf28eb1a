package old;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

class TooOldTest {
  @EnableAutoConfiguration
  static class Application {}

  @Test
  void startUpNamesTheVersions() {
    assertThatThrownBy(
            () ->
                SpringApplication.run(
                    Application.class, "--server.address=127.0.0.1", "--server.port=0"))
        .rootCause()
        .hasMessageContainingAll("Spring Boot 3.4 or later", "runs on 3.2.");
  }
}
