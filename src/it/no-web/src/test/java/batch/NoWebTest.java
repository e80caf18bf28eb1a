package batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import dev.garnish.Garnish;
import dev.garnish.annotation.Validate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.util.ClassUtils;

@SpringBootTest
@ExtendWith(OutputCaptureExtension.class)
class NoWebTest {

  static class Validated {
    @Validate
    public void run() {}
  }

  @Test
  void decoratorsWorkOnServiceBeans(
      @Autowired BatchApplication.Rates rates, CapturedOutput output) {
    assertThat(List.of(rates.of("EUR"), rates.of("EUR"))).containsOnly(List.of(1));
    assertThat(output)
        .contains("Rates#of(currency=\"EUR\") -> [1]")
        .doesNotContainPattern("\\bWARN\\b");
    assertThatThrownBy(() -> rates.of("E")).isInstanceOf(CallRefusedException.class);
    assertThatThrownBy(rates::reset).isInstanceOf(CallRefusedException.class);
  }

  @Test
  void aDecoratorWhoseLibraryIsAbsentSaysWhichToAdd(@Autowired Garnish garnish) {
    assertThatThrownBy(() -> garnish.decorate(new Validated()))
        .hasMessageContaining("Add spring-boot-starter-validation");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dev.garnish.demo.DemoApplication",
        "jakarta.servlet.Servlet",
        "org.springframework.http.HttpEntity",
        "org.springframework.boot.actuate.endpoint.EndpointId",
        "org.springframework.security.core.Authentication",
        "org.springframework.jdbc.core.JdbcTemplate",
        "jakarta.validation.Validator",
        "org.aspectj.weaver.Advice",
        "reactor.core.publisher.Mono",
        "io.lettuce.core.RedisClient",
        "org.h2.Driver",
        "org.postgresql.Driver",
        "org.flywaydb.core.Flyway",
        "io.prometheus.metrics.model.registry.PrometheusRegistry"
      })
  void nothingOfTheDemoComesWithTheStarter(String className) {
    assertThat(ClassUtils.isPresent(className, null)).isFalse();
  }
}
