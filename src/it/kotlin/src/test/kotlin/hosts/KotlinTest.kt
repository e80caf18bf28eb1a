package hosts

import dev.garnish.CallRefusedException
import dev.garnish.Decoration
import dev.garnish.Decorator
import dev.garnish.Layer
import dev.garnish.annotation.Guard
import dev.garnish.annotation.Logging
import dev.garnish.annotation.LoginCheck
import dev.garnish.annotation.Memoize
import dev.garnish.annotation.Timing
import dev.garnish.annotation.Validate
import dev.garnish.engine.Registry
import jakarta.validation.constraints.Positive
import java.io.IOException
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.Timeout
import org.junit.jupiter.api.extension.ExtendWith
import org.springframework.beans.factory.getBean
import org.springframework.boot.SpringApplication
import org.springframework.boot.autoconfigure.EnableAutoConfiguration
import org.springframework.boot.test.system.CapturedOutput
import org.springframework.boot.test.system.OutputCaptureExtension
import org.springframework.context.ApplicationContext
import org.springframework.context.annotation.Bean
import org.springframework.stereotype.Component
import org.springframework.validation.annotation.Validated

@Decoration annotation class Shouted

@Decoration annotation class Asked

@JvmInline value class Sku(val code: String)

@EnableAutoConfiguration
class Application {
  @Bean
  fun shouted() = Decorator<Shouted> { _, _ -> Layer { call -> call.map { "$it!" } } }

  @Bean
  fun asked() = Decorator<Asked> { _, _ -> Layer { call -> "${call.proceed()}?" } }
}

@Component
class Shop {
  var computed = 0
  val release = CompletableDeferred<Unit>()

  @Logging
  @Validate
  @Guard("#count < 10")
  @Shouted
  suspend fun price(@Positive count: Int): String {
    yield()
    return "${3 * count}"
  }

  @Logging suspend fun clear(items: List<Int>) = yield()

  @Asked
  suspend fun ask(): String {
    yield()
    return "${++computed}"
  }

  @Memoize
  suspend fun rate(currency: String): Int {
    release.await()
    return ++computed
  }

  @Memoize fun lines(): Sequence<Int> = listOf(1).iterator().asSequence()

  @Logging
  fun names(): Flow<String?> = flow {
    repeat(100) {
      computed++
      emit(currentCoroutineContext()[CoroutineName]?.name)
    }
  }

  @Shouted fun context(): Flow<String?> = flow { emit(currentCoroutineContext()[CoroutineName]?.name) }

  @Logging fun broken(): Flow<Int> = flow { throw IOException() }

  @Shouted fun gaps(): Flow<String?> = flowOf("a", null)

  fun stock(sku: Sku) = sku.code

  internal fun audit() = Unit
}

@Component
class SelfCaller {
  private val cached by lazy { other(1) }

  @Timing fun other(n: Int = 0) = n

  fun withDefault() = other()

  suspend fun afterSuspending(): Int {
    yield()
    return other(1)
  }

  fun inScope() = with(this) { other(1) }

  fun throughAnother(peer: SelfCaller) = peer.other() + peer.other(cached)
}

@Component
class WithCompanion {
  companion object {
    @LoginCheck fun open() = Unit
  }
}

inline fun <T> measure(work: () -> T) = work()

@Component
class WithReified {
  @Logging final inline fun <reified T> name(): String = T::class.java.name
}

@Component
class WithInline {
  @Logging final inline fun guarded(work: () -> String) = work()

  @Logging fun measure() = measure { "calls an inline namesake, and is none" }
}

class Closed {
  @Shouted
  suspend fun count(n: Int): String {
    yield()
    return if (n == 0) "" else "$n" + count(n - 1)
  }
}

@Component
@Validated
class Proxied {
  @Shouted
  suspend fun ask(): String {
    yield()
    return "once"
  }
}

@Timeout(60)
@ExtendWith(OutputCaptureExtension::class)
class KotlinTest {
  private fun running(bean: Class<*>, vararg arguments: String, test: (ApplicationContext) -> Unit) =
    SpringApplication.run(
        arrayOf(Application::class.java, bean),
        arrayOf("--spring.main.web-application-type=none", *arguments))
      .use(test)

  private fun ApplicationContext.warnings() = getBean<Registry>().warnings()

  @Test
  fun `a suspend function is decorated as a blocking one is`(output: CapturedOutput) =
    running(Shop::class.java) {
      val shop = it.getBean<Shop>()

      assertThat(runBlocking { shop.price(2) }).isEqualTo("6!")
      runBlocking { shop.clear(emptyList()) }
      for (refused in listOf(0, 10)) {
        assertThatThrownBy { runBlocking { shop.price(refused) } }.isInstanceOf(CallRefusedException::class.java)
      }
      assertThat(output.all).contains("Shop#price(count=2) -> \"6!\" in", "Shop#clear(items=[]) in")
      assertThat(it.warnings()).isEmpty()
    }

  @Test
  fun `a layer that builds on proceed gets the value, and a warning`() =
    running(Shop::class.java) {
      val shop = it.getBean<Shop>()

      assertThat(runBlocking { listOf(shop.ask(), shop.ask()) }).containsExactly("1?", "2?")
      assertThat(it.warnings().single()).contains("Shop#ask: @Asked", "Use call.map")
    }

  @Test
  fun `equal calls on one thread share a computation, and outlive the one that began it`() =
    running(Shop::class.java) {
      val shop = it.getBean<Shop>()
      val rates = runBlocking {
        val calls = List(3) { async(start = CoroutineStart.UNDISPATCHED) { shop.rate("EUR") } }
        calls.first().cancel()
        yield()
        shop.release.complete(Unit)
        calls.drop(1).awaitAll() + shop.rate("EUR") + shop.rate("USD")
      }

      assertThat(rates).containsExactly(1, 1, 1, 2)
    }

  @Test
  fun `a sequence is not cached`() =
    running(Shop::class.java) {
      val shop = it.getBean<Shop>()

      assertThat(shop.lines().toList() + shop.lines().toList()).containsExactly(1, 1)
    }

  @Test
  fun `a flow keeps its collector's context, and an observer makes it run no step ahead`(output: CapturedOutput) =
    running(Shop::class.java) {
      val shop = it.getBean<Shop>()

      assertThat(runBlocking(CoroutineName("own")) { shop.names().take(2).toList() + shop.context().toList() })
        .containsExactly("own", "own", "own!")
      assertThat(shop.computed).isEqualTo(2)
      assertThat(output.all).contains("Shop#names() was cancelled")
    }

  @Test
  fun `a rule names a function as its source does`() =
    running(
      Shop::class.java,
      "--garnish.rules[0].methods=Shop.stock,Shop.audit",
      "--garnish.rules[0].decorators.login-check.enabled=true",
    ) {
      val shop = it.getBean<Shop>()

      assertThatThrownBy { shop.stock(Sku("a")) }.isInstanceOf(CallRefusedException::class.java)
      assertThatThrownBy { shop.audit() }.isInstanceOf(CallRefusedException::class.java)
    }

  @Test
  fun `woven, a suspend function meets its layers once, whether it resumes or has a proxy`() {
    running(Closed::class.java, "--garnish.weaving=true") {
      assertThat(runBlocking { it.getBean<Closed>().count(2) }).isEqualTo("21!!!")
    }
    running(Proxied::class.java, "--garnish.weaving=true") {
      assertThat(runBlocking { it.getBean<Proxied>().ask() }).isEqualTo("once!")
    }
  }

  @Test
  fun `a flow keeps its checked failures and its nulls`() =
    running(Shop::class.java) {
      val shop = it.getBean<Shop>()

      assertThatThrownBy { runBlocking { shop.broken().toList() } }.isInstanceOf(IOException::class.java)
      assertThat(runBlocking { shop.gaps().toList() }).containsExactly("a!", "null!")
    }

  @Test
  fun `each way to call this is warned of`() =
    running(SelfCaller::class.java) {
      assertThat(it.warnings().map { warning -> warning.substringBefore(" calls ").substringAfter('#') })
        .containsExactlyInAnyOrder("cached", "withDefault", "afterSuspending", "inScope")
    }

  @Test
  fun `a decorator woven into an inline function is warned of`() =
    running(WithInline::class.java, "--garnish.weaving=true") {
      assertThat(it.warnings().single())
        .contains("WithInline#guarded: decorators do not run when Kotlin calls an inline function")
        .doesNotContain("#measure")
    }

  @Test
  fun `so is one on a reified function`() =
    running(WithReified::class.java) {
      assertThat(it.warnings().single()).contains("WithReified#name: decorators do not run")
    }

  @Test
  fun `a companion's decorator is warned of`() =
    running(WithCompanion::class.java) {
      assertThat(it.warnings().single()).contains("Companion#open: @LoginCheck does not run")
    }
}
