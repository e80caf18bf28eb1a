package flux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.annotation.LoginCheck;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.web.reactive.server.WebTestClient;

@SpringBootTest(
    webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
    properties = "server.address=127.0.0.1")
class WebFluxTest {

  static class Checked {
    @LoginCheck
    public void run() {}
  }

  @Test
  void aHandlerIsTimedAndGuarded(@Autowired WebTestClient http, @Autowired MeterRegistry meters) {
    http.get().uri("/half?n=4").exchange().expectBody(Integer.class).isEqualTo(2);
    http.get()
        .uri("/half?n=3")
        .exchange()
        .expectStatus()
        .isBadRequest()
        .expectHeader()
        .contentType("application/problem+json")
        .expectBody()
        .jsonPath("detail")
        .isEqualTo("Give an even number.");

    assertThat(meters.get("garnish.method.duration").tag("method", "half").timer().count()).isOne();
  }

  @Test
  void aLoginCheckStopsStartUp() {
    SpringApplicationBuilder application =
        new SpringApplicationBuilder(FluxApplication.class, Checked.class);

    assertThatThrownBy(() -> application.run("--server.address=127.0.0.1", "--server.port=0"))
        .hasMessageContaining("Checked#run: @LoginCheck cannot run: on WebFlux");
  }
}
