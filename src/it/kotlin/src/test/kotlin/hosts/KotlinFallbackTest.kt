package hosts

import dev.garnish.annotation.resilience.Fallback
import dev.garnish.annotation.resilience.Retry
import dev.garnish.annotation.resilience.Timeout
import dev.garnish.autoconfigure.GarnishAutoConfiguration
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.autoconfigure.AutoConfigurations
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration
import org.springframework.boot.test.context.runner.ApplicationContextRunner

class KotlinFallbackTest {
  open class Prices {
    @Fallback("stale")
    @Retry(delay = "1ms")
    @Timeout("20ms")
    open suspend fun price(item: String): String = awaitCancellation()

    private suspend fun stale(item: String, failure: Exception): String {
      yield()
      return "$item: ${failure.message}"
    }

    @Fallback("none")
    open suspend fun stock(item: String): Int {
      yield()
      error(item)
    }

    private fun none(item: String): Int = -item.length
  }

  @ParameterizedTest
  @ValueSource(booleans = [false, true])
  fun aSuspendFunctionFallsBackToASuspendingOrAPlainOne(woven: Boolean) {
    ApplicationContextRunner()
      .withConfiguration(
        AutoConfigurations.of(AopAutoConfiguration::class.java, GarnishAutoConfiguration::class.java)
      )
      .withPropertyValues("garnish.weaving=$woven")
      .withUserConfiguration(Prices::class.java)
      .run { context ->
        val prices = context.getBean(Prices::class.java)

        assertThat(runBlocking { prices.price("tea") }).isEqualTo("tea: This took too long.")
        assertThat(runBlocking { prices.stock("tea") }).isEqualTo(-3)
      }
  }
}
