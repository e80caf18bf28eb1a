package web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.client.TestRestTemplate;

@SpringBootTest(
    webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
    properties = "server.address=127.0.0.1")
class WebOnlyTest {

  @Test
  void theLoginCheckFollowsTheServletPrincipal(@Autowired TestRestTemplate http) {
    assertThat(http.getForObject("/report", String.class)).contains("\"status\":401");
    assertThat(http.getForObject("/report?user=clerk", String.class)).contains("\"status\":403");
    assertThat(http.getForObject("/report?user=boss", String.class)).isEqualTo("report");
  }
}
