package hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import org.junit.jupiter.api.Test;

class DataRestTrafficTest {

  @Test
  void springDataRestsRoutesAreCountedUnderTheirRowsInTheTable() {
    try (Host host =
        Host.web()
            .using(Host.Feature.JPA, Host.Feature.DATA_REST)
            .with("garnish.console.enabled=true", "spring.data.rest.base-path=/api")
            .start()) {
      List.of("/api/owners", "/api/owners", "/api/owners/404", "/api/profile", "/api")
          .forEach(host::get);

      await()
          .untilAsserted(
              () ->
                  assertThat(host.json("/actuator/routes/traffic", "$..total.calls"))
                      .containsExactly(5));
      assertThat(host.json("/actuator/routes/traffic", "$..routes['GET /api/{repository}'].calls"))
          .containsExactly(2);
      assertThat(
              host.json(
                  "/actuator/routes/traffic", "$..routes['GET /api/{repository}/{id}'].refused"))
          .containsExactly(1);
    }
  }
}
