package dev.garnish.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.Garnish;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Timing;
import dev.garnish.annotation.Validate;
import dev.garnish.engine.Engine;
import dev.garnish.testing.App;
import dev.garnish.testing.Wrap;
import jakarta.validation.constraints.Positive;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class PlainGarnishTest {
  private App app;
  private Garnish garnish;

  static class Plain {
    @Wrap("plain")
    @Memoize
    String echo(String text) {
      return text;
    }

    String positive(@Positive int n) {
      return "n" + n;
    }
  }

  static String join(String left, int right) {
    return left + right;
  }

  @Wrap("written")
  static String annotated(String text) {
    return text;
  }

  @BeforeEach
  void start() {
    app = App.plain(Wrap.Wrapper.class).start();
    garnish = app.bean(Garnish.class);
  }

  @AfterEach
  void stop() {
    app.close();
  }

  @Test
  void anObjectIsDecoratedByItsAnnotationsOnceAndGivenBack() {
    Plain original = new Plain();
    Plain decorated = garnish.decorate(original);

    assertThat(garnish.decorate(decorated).echo("x")).isEqualTo("plain(x)");
    assertThat(garnish.unwrap(decorated)).isSameAs(original);
    assertThat(garnish.unwrap(original)).isSameAs(original);
  }

  @Test
  void aStaticMethodKeepsItsNameAndItsParametersNames(CapturedOutput output) {
    BiFunction<String, Integer, String> join =
        garnish
            .biFunction(PlainGarnishTest::join)
            .with(Logging.class)
            .with(Wrap.class, Map.of("value", "w"))
            .with(Guard.class, Map.of("value", "#right > 0"))
            .build();

    assertThat(join.andThen(text -> text + "!").apply("a", 1)).isEqualTo("w(a1)!");
    assertThatThrownBy(() -> join.apply("a", 0)).isInstanceOf(CallRefusedException.class);
    assertThat(garnish.unwrap(join).apply("a", 0)).isEqualTo("a0");
    assertThat(output).contains("PlainGarnishTest#join(left=\"a\", right=1) -> \"w(a1)\"");
    assertThat(app.stack("PlainGarnishTest#join")).containsExactly("logging", "wrap", "guard");
  }

  @Test
  void aReferencedMethodsOwnAnnotationsAndConstraintsApply() {
    assertThat(garnish.function(PlainGarnishTest::annotated).with(Wrap.class).build().apply("x"))
        .isEqualTo("wrap(written(x))");
    assertThatThrownBy(
            () -> garnish.function(new Plain()::positive).with(Validate.class).build().apply(0))
        .hasMessage("n must be greater than 0");
  }

  @Test
  void switchesReachWhatExistsAndWhatIsMadeLater() {
    Supplier<String> before = garnish.supplier(() -> "x").named("answer").with(Wrap.class).build();
    app.turn("wrap", "*PlainGarnishTest.answer", false);
    Supplier<String> after = garnish.supplier(() -> "y").named("answer").with(Wrap.class).build();
    assertThat(before.get() + after.get()).isEqualTo("xy");

    app.turn("wrap", "*PlainGarnishTest.answer", true);
    assertThat(before.get() + after.get()).isEqualTo("wrap(x)wrap(y)");
  }

  @Test
  void discardedObjectsLeaveTheRegistry() {
    for (int i = 0; i < 200; i++) {
      garnish.decorate(new Plain()).echo("x");
      garnish.function(PlainGarnishTest::annotated).with(Timing.class).build().apply("x");
    }
    Plain kept = garnish.decorate(new Plain());

    await()
        .untilAsserted(
            () -> {
              System.gc();
              assertThat(app.bean(Engine.class).select(null).sites())
                  .filteredOn(site -> site.beanScan() == null)
                  .map(site -> site.id().replaceFirst(".*#", ""))
                  .containsExactlyInAnyOrder("echo", "positive");
            });
    assertThat(kept.echo("x")).isEqualTo("plain(x)");
  }

  @Test
  void whatCannotRunIsRefusedAtOnce() {
    assertThatThrownBy(() -> garnish.decorate(new StringBuilder()))
        .hasMessageContaining("has no decorator annotation");
    assertThatThrownBy(() -> garnish.decorate(new FinalClass()))
        .hasMessageContaining("the class is final");
    assertThatThrownBy(
            () ->
                garnish
                    .function(PlainGarnishTest::annotated)
                    .with(Timing.class, Map.of("slo", "1s")))
        .hasMessageContaining("Did you mean 'slow'?");
    assertThatThrownBy(
            () -> garnish.function(PlainGarnishTest::annotated).with(Guard.class).build())
        .hasMessageContaining("its option 'value' has no value");
    assertThatThrownBy(
            () -> garnish.function(PlainGarnishTest::annotated).with(Validate.class).build())
        .hasMessageContaining("instance methods only");
  }

  @Timing
  static final class FinalClass {
    public void run() {}
  }
}
