package dev.garnish.engine;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.Call;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import dev.garnish.testing.App;
import dev.garnish.testing.Wrap;
import jakarta.annotation.PostConstruct;
import java.lang.annotation.Retention;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.annotation.Async;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class DiagnosticsTest {
  private static final String HERE = DiagnosticsTest.class.getName() + "$";

  private static final String WEAVE = " Or, for a bean, set garnish.weaving=true.";

  static class Closed {
    @Timing
    private void hidden() {}

    @LoginCheck
    public final void sealed() {}

    @Logging
    public static void shared() {}

    @Timing
    @Override
    public int hashCode() {
      return 1;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Closed;
    }
  }

  @Timing
  static final class FinalClass {
    public void run() {}
  }

  @Test
  void aMethodThatNoProxyCanReachStopsStartUpWithItsRemedy(CapturedOutput output) {
    assertThat(App.plain(Closed.class).failure().lines())
        .containsExactlyInAnyOrder(
            HERE
                + "Closed#hidden: @Timing cannot run, because the method is private. Make it public"
                + " and not final."
                + WEAVE,
            HERE
                + "Closed#sealed: @LoginCheck cannot run, because the method is final. Make it"
                + " public and not final."
                + WEAVE,
            HERE
                + "Closed#hashCode: @Timing cannot run, because the method is answered by the proxy"
                + " itself. Decorate another method."
                + WEAVE,
            HERE
                + "Closed#shared: @Logging cannot run, because the method is static. Remove the"
                + " annotation and decorate it as a function:"
                + " garnish.function(Closed::shared).with(Logging.class).build()."
                + WEAVE);
    assertThat(output).contains("APPLICATION FAILED TO START");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFinalClassStopsStartUpEvenIfItsBeanIsLazy(boolean lazy) {
    assertThat(
            App.plain(FinalClass.class).with("spring.main.lazy-initialization=" + lazy).failure())
        .isEqualTo(
            HERE
                + "FinalClass#run: @Timing cannot run, because the class is final. Open the class"
                + " to subclassing."
                + WEAVE);
  }

  @RestController
  static class HalfOpen {
    @Timing
    @GetMapping("/open")
    void open() {}

    @GetMapping("/hidden")
    private void hidden() {}
  }

  @Test
  void aDecoratedControllerWithAPrivateHandlerStopsStartUp() {
    assertThat(App.plain(HalfOpen.class).failure())
        .startsWith(HERE + "HalfOpen#hidden: Spring MVC would call it on the proxy")
        .endsWith("Make it public and not final.");
  }

  static class Wrapped {
    @Wrap
    public String run() {
      return "x";
    }
  }

  static class SecondWrapper extends Wrap.Wrapper {}

  static class Clash {
    @Decoration
    @Retention(RUNTIME)
    @interface Timing {}

    @Bean
    Decorator<Timing> rival() {
      return (options, method) -> Call::proceed;
    }
  }

  static class Invisible {
    @Decoration
    @interface Forgotten {}

    @Bean
    Decorator<Forgotten> forgotten() {
      return (options, method) -> Call::proceed;
    }
  }

  @Test
  void eachDecorationNeedsExactlyOneDecoratorAndANameOfItsOwn() {
    assertThat(App.plain(Wrapped.class).failure())
        .startsWith(
            HERE
                + "Wrapped#run: @Wrap has no decorator to run it. Declare a bean of type"
                + " Decorator<Wrap>");
    assertThat(App.plain(Wrap.Wrapper.class, SecondWrapper.class).failure())
        .contains("has more than one decorator", "wrap.Wrapper", "SecondWrapper");
    assertThat(App.plain(Clash.class).failure())
        .contains("Clash$Timing", "dev.garnish.annotation.Timing", "are both called 'timing'");
    assertThat(App.plain(Invisible.class).failure())
        .contains("'forgotten' would never run", "@Retention(RUNTIME)");
  }

  @LoginCheck(roles = "A")
  @Retention(RUNTIME)
  @interface ForA {}

  @LoginCheck(roles = "B")
  @Retention(RUNTIME)
  @interface ForB {}

  static class Torn {
    @ForA
    @ForB
    public void run() {}
  }

  static class Misplaced {
    public void run(@Wrap String text) {}
  }

  @Test
  void anAnnotationThatWouldBeDroppedStopsStartUp() {
    assertThat(App.plain(Torn.class).failure())
        .contains(
            "Torn#run: two composed annotations give @LoginCheck different values for 'roles'");
    assertThat(App.plain(Misplaced.class, Wrap.Wrapper.class).failure())
        .contains("@Wrap cannot run on java.lang.String text");
  }

  static class NeedsItEarly implements BeanFactoryPostProcessor {
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
      beans.getBean(Wrapped.class);
    }
  }

  @Test
  void aBeanCreatedTooEarlyForAProxyStopsStartUp() {
    assertThat(App.plain(Wrapped.class, Wrap.Wrapper.class, NeedsItEarly.class).failure())
        .startsWith(HERE + "Wrapped#run: decorators cannot run, because the bean")
        .contains("@Lazy");
  }

  static class SelfCaller {
    private final SelfCaller self;

    SelfCaller(@Lazy SelfCaller self) {
      this.self = self;
    }

    @Timing
    public long other(long a, String b) {
      return a;
    }

    public long direct(boolean flag, double[] values) {
      return other(flag ? (long) (values[0] * 2) << 1 : 3L, "n" + values.length);
    }

    public LongSupplier lambda() {
      return () -> other(1, "");
    }

    public BiFunction<Long, String, Long> reference() {
      return this::other;
    }

    public Runnable inner() {
      return new Runnable() {
        @Override
        public void run() {
          other(1, "");
        }
      };
    }

    public long throughProxy(SelfCaller peer, int n) {
      BiFunction<Long, String, Long> reference = self::other;
      return self.other(n > 0 ? hashCode() : 0, toString())
          + peer.other(
              reference.apply(1L, ""),
              switch (n) {
                case 1 -> "a";
                default -> toString();
              });
    }
  }

  @Test
  void aCallOnThisIsWarnedOfAndOneThroughTheProxyIsNot(CapturedOutput output) {
    try (App app = App.plain(SelfCaller.class).start()) {
      assertThat(app.warnings())
          .allMatch(
              warning ->
                  warning.contains(" calls " + HERE + "SelfCaller#other on 'this'")
                      && output.toString().contains(warning))
          .map(warning -> warning.substring(HERE.length(), warning.indexOf(' ')))
          .containsExactlyInAnyOrder(
              "SelfCaller#direct", "SelfCaller#lambda", "SelfCaller#reference", "SelfCaller$1#run");
    }
  }

  static class Template {
    public String run() {
      return step();
    }

    public String step() {
      return "x";
    }
  }

  static class Concrete extends Template {
    @Override
    @Timing
    public String step() {
      return super.step();
    }

    public final void finished() {}
  }

  @Test
  void aSuperclassCallingAnOverrideAndAFinalMethodAreWarnedOf() {
    try (App app = App.plain(Concrete.class).start()) {
      assertThat(app.warnings())
          .satisfiesExactly(
              warning -> assertThat(warning).startsWith(HERE + "Concrete#finished is final"),
              warning ->
                  assertThat(warning)
                      .startsWith(HERE + "Template#run calls " + HERE + "Concrete#step"));
    }
  }

  @Test
  void strictMakesWarningsFatal() {
    assertThat(App.plain(SelfCaller.class).with("garnish.strict=true").failure())
        .contains("SelfCaller#direct calls", "garnish.strict makes this fatal");
  }

  static class Routed {
    @Route("/here")
    void here() {}
  }

  @Test
  void aRouteWithoutAServerIsWarnedOf() {
    try (App app = App.plain(Routed.class).start()) {
      assertThat(app.warnings())
          .singleElement()
          .asString()
          .startsWith(HERE + "Routed#here: @Route is not served.");
    }
  }

  @LoginCheck
  static class HalfChecked {
    public void covered() {}

    void forgotten() {}

    @PostConstruct
    void setUp() {}
  }

  interface ForAdmins {
    @LoginCheck(roles = "ADMIN")
    void run();
  }

  interface ForUsers {
    @LoginCheck(roles = "USER")
    void run();
  }

  static class Undecided implements ForUsers, ForAdmins {
    @Override
    public void run() {}
  }

  static class Decided extends Undecided {
    @Override
    @LoginCheck(roles = "ADMIN")
    public void run() {}
  }

  static class Hook {
    @Guard("#key == '${hook.secret}'")
    public void run(String key) {}
  }

  @Test
  void aPlaceholderInAWrittenProtectionStopsStartUp() {
    assertThat(App.plain(Hook.class).failure())
        .contains("Hook#run: @Guard cannot run: an annotation does not resolve ${hook.secret}");
  }

  static class Background {
    @Async
    @LoginCheck
    public void run() {}
  }

  @Test
  void aProtectionThatCoversLessThanItSeemsToIsWarnedOf() {
    try (App app =
        App.plain(HalfChecked.class, Undecided.class, Decided.class, Background.class).start()) {
      assertThat(String.join("\n", app.warnings()))
          .hasLineCount(3)
          .contains(
              "HalfChecked#forgotten is open",
              "Undecided#run: "
                  + HERE
                  + "ForUsers and "
                  + HERE
                  + "ForAdmins give @LoginCheck different 'roles'",
              "Background#run: @LoginCheck runs inside @Async");
    }
  }
}
