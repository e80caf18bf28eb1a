package hosts

import dev.garnish.live.Overrides
import dev.garnish.settings.StoredOverride
import io.micrometer.core.instrument.MeterRegistry
import io.micrometer.core.instrument.simple.SimpleMeterRegistry
import java.net.HttpURLConnection
import java.net.URI
import java.time.Instant
import java.util.concurrent.TimeUnit
import kotlinx.coroutines.delay
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.aop.support.AopUtils
import org.springframework.beans.factory.getBean
import org.springframework.boot.SpringApplication
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RestController

@RestController
class Slow {
  @GetMapping("/slow")
  suspend fun slow(): String {
    delay(50)
    return "slow"
  }
}

class KotlinHandlersTest {
  @Test
  fun `a suspend handler without a proxy is timed to its end, and limited`() {
    SpringApplication.run(
            arrayOf(Application::class.java, Slow::class.java, SimpleMeterRegistry::class.java),
            arrayOf("--server.address=127.0.0.1", "--server.port=0"))
        .use { context ->
          val now = Instant.now()
          for ((name, options) in listOf("timing" to "", "rate-limit" to "value=1/1h")) {
            context
                .getBean<Overrides>()
                .set(
                    StoredOverride(
                        name, "/slow", "", "true", options, "test", now, now.plusSeconds(3600)))
          }
          val port = context.environment.getProperty("local.server.port")
          val url = URI("http://127.0.0.1:$port/slow").toURL()

          assertThat(url.readText()).isEqualTo("slow")
          assertThat((url.openConnection() as HttpURLConnection).responseCode).isEqualTo(429)
          assertThat(AopUtils.isAopProxy(context.getBean<Slow>())).isFalse()
          val timer =
              context
                  .getBean<MeterRegistry>()
                  .get("garnish.method.duration")
                  .tag("exception", "none")
                  .timer()
          assertThat(timer.totalTime(TimeUnit.MILLISECONDS)).isGreaterThanOrEqualTo(50.0)
        }
  }
}
