package hosts

import dev.garnish.annotation.Guard
import hosts.paging.Paged
import java.net.HttpURLConnection
import java.net.URI
import java.util.function.IntSupplier
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.SpringApplication
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

@JvmInline value class Rows(val count: Int)

@RestController
open class OpenPages {
  private val many = 5000

  @GetMapping("/pages/open") open fun open(@RequestParam n: Int = many) = "$n"

  @GetMapping("/pages/captured")
  open fun captured(@RequestParam n: Int = lazy { many / 100 }.value) = "$n"

  @Guard("#plan == 'paid'") open fun quota(plan: String) = 10

  @GetMapping("/pages/refused")
  open fun refused(@RequestParam n: Int = lazy { quota("free") }.value) = "$n"

  @GetMapping("/pages/local")
  open fun local(
      @RequestParam
      n: Int = run {
        fun share() = many / 100
        share()
      }
  ) = "$n"

  @GetMapping("/pages/object")
  open fun anonymous(
      @RequestParam
      n: Int =
          object : IntSupplier {
                override fun getAsInt() = many / 100
              }
              .asInt
  ) = "$n"
}

interface Listing {
  @GetMapping("/pages/inherited") fun inherited(@RequestParam n: Int = 5000): String
}

@RestController
final class FinalPages : Paged(), Listing {
  private var made = 0

  private fun next() = ++made

  @GetMapping("/pages/constant") fun constant(@RequestParam n: Int = 5000) = "$n"

  @GetMapping("/pages/counted") private fun counted(@RequestParam n: Int = next()) = "$n"

  @GetMapping("/pages/protected") fun fromBase(@RequestParam n: Int = pageSize) = "$n"

  @GetMapping("/pages/derived")
  fun derived(@RequestParam pages: Long = 1, @RequestParam n: Int = 50 * pages.toInt()) = "$n"

  @GetMapping("/pages/suspend") suspend fun later(@RequestParam n: Int = 5000) = "$n"

  @GetMapping("/pages/value")
  fun value(@RequestParam most: Rows?, @RequestParam n: Rows = most ?: Rows(5000)) = "${n.count}"

  @GetMapping("/pages/lambda")
  fun lambda(@RequestParam n: Int = IntSupplier { 5000 }.asInt) = "$n"

  override fun inherited(n: Int) = "$n"
}

@RestController
final class InlinePages {
  @Suppress("NOTHING_TO_INLINE")
  @GetMapping("/pages/inline")
  inline fun page(@RequestParam n: Int = 5000) = "$n"
}

class KotlinDefaultsTest {
  private fun start(woven: Boolean, vararg controllers: Class<*>) =
      SpringApplication.run(
          arrayOf(Application::class.java, *controllers),
          arrayOf(
              "--server.address=127.0.0.1",
              "--server.port=0",
              "--garnish.weaving=$woven",
              "--garnish.rules[0].routes=/pages/*",
              "--garnish.rules[0].decorators.guard.enabled=true",
              "--garnish.rules[0].decorators.guard.value=#n <= 100"))

  @Test
  fun `a guard that cannot see an inline handler's default lets no request pass`() {
    start(false, InlinePages::class.java).use { context ->
      val url = "http://127.0.0.1:${context.environment.getProperty("local.server.port")}"

      assertThat(answer("$url/pages/inline")).isEqualTo("500")
      assertThat(answer("$url/pages/inline?n=7")).isEqualTo("7")
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = [false, true])
  fun `a guard sees the default of an argument that the request left out`(woven: Boolean) {
    start(woven, OpenPages::class.java, FinalPages::class.java)
        .use { context ->
          val port = context.environment.getProperty("local.server.port")
          val expected =
              mapOf(
                  "open" to "400",
                  "open?n=7" to "7",
                  "constant" to "400",
                  "constant?n=7" to "7",
                  "counted" to "1",
                  "protected" to "20",
                  "derived" to "50",
                  "derived?pages=3" to "400",
                  "suspend" to "400",
                  "suspend?n=7" to "7",
                  "value" to "400",
                  "value?most=7" to "7",
                  "inherited" to "400",
                  "lambda" to "400",
                  "captured" to "50",
                  "refused" to "400",
                  "local" to "50",
                  "object" to "50")

          assertThat(expected.mapValues { answer("http://127.0.0.1:$port/pages/${it.key}") })
              .isEqualTo(expected)
        }
  }

  /** The body, or the status if that is not 200. */
  private fun answer(url: String): String {
    val connection = URI(url).toURL().openConnection() as HttpURLConnection
    return if (connection.responseCode == 200) connection.inputStream.reader().readText()
    else "${connection.responseCode}"
  }
}
