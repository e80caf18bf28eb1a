package dev.garnish.beans;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.Renderer;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Timing;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.builtin.login.Callers;
import dev.garnish.engine.Registry;
import dev.garnish.live.SettingsReloader;
import dev.garnish.testing.App;
import dev.garnish.testing.Wrap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.autoproxy.DefaultAdvisorAutoProxyCreator;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.OverridingClassLoader;
import org.springframework.core.SmartClassLoader;

/** Hosts whose beans or settings once made a layer run twice, not at all, or without end. */
@ExtendWith(OutputCaptureExtension.class)
class UnusualHostTest {
  static class Flaky {
    private int runs;

    @Retry(delay = "1ms")
    public void fail() {
      runs++;
      throw new IllegalStateException();
    }

    public int runs() {
      return runs;
    }
  }

  @Test
  void aSecondAutoProxyCreatorAddsNoSecondRetry() {
    try (App app = App.plain(Flaky.class, DefaultAdvisorAutoProxyCreator.class).start()) {
      assertThatThrownBy(app.bean(Flaky.class)::fail).isInstanceOf(IllegalStateException.class);
      assertThat(app.bean(Flaky.class).runs()).isEqualTo(3);
    }
  }

  static class Users {
    public String name() {
      return "ann";
    }
  }

  static class OwnLogin implements Callers {
    @Autowired private Users users;

    @Override
    public Principal current() {
      String name = users.name();
      return () -> name;
    }

    @Override
    public boolean hasRole(Principal caller, String role) {
      return false;
    }
  }

  record Order(int id) {}

  static class Orders {
    public String label(Order order) {
      return "order " + order.id();
    }

    @Bean
    static Renderer<Order> shown(Orders orders) {
      return orders::label;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noLayerEntersItselfThroughABeanThatItCalls(boolean woven, CapturedOutput output) {
    try (App app =
        App.plain(Users.class, OwnLogin.class, Orders.class)
            .with(
                "garnish.weaving=" + woven,
                "garnish.rules[0].methods=*Users.*,*OwnLogin.*,*Orders.*",
                "garnish.rules[0].decorators.login-check.enabled=true",
                "garnish.rules[0].decorators.memoize.enabled=true",
                "garnish.rules[0].decorators.logging.enabled=true")
            .start()) {
      assertThat(app.bean(Orders.class).label(new Order(7))).isEqualTo("order 7");
      assertThat(output).containsOnlyOnce("Orders#label(").doesNotContain("StackOverflow");
    }
  }

  static class Talker {
    public String one() {
      return two() + three();
    }

    public String two() {
      return three();
    }

    public String three() {
      return "x";
    }
  }

  @Lazy
  static class LazyTalker extends Talker {}

  @Test
  void anOverrideFailsNoBeanAndItsSelfCallsGetOneLine() {
    try (App app =
        App.plain(LazyTalker.class)
            .with("garnish.strict=true", "garnish.weaving=false", "garnish.attachable=*Talker")
            .start()) {
      app.turn("follow", "*Talker.*", true);

      assertThat(app.bean(LazyTalker.class).one()).isEqualTo("xx");
      assertThat(app.warnings())
          .singleElement()
          .asString()
          .contains("and 1 more on 'this'", "'*Talker.*'");
      assertThat(app.bean(Registry.class).reach()).flatMap(Registry.ReachView::notes).hasSize(3);
    }
  }

  @Test
  void anOverrideFailsNoBeanWhoseClassWasUnknown() {
    try (App app =
        App.plain(Users.class)
            .init(
                context ->
                    context.registerBean(
                        "talker",
                        Object.class,
                        Talker::new,
                        definition -> definition.setLazyInit(true)))
            .with(
                "garnish.strict=true", "garnish.weaving=false", "garnish.attachable=*Talker,*Users")
            .start()) {
      app.turn("follow", "dev.garnish.beans.*", true);

      assertThat(((Talker) app.context().getBean("talker")).one()).isEqualTo("xx");
      assertThat(app.stack("Talker#two")).containsExactly("follow");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTestInstanceIsNoBean(boolean woven) {
    try (App app =
        App.plain(Users.class)
            .with(
                "garnish.strict=true",
                "garnish.weaving=" + woven,
                "garnish.rules[0].methods=dev.garnish.beans.*",
                "garnish.rules[0].decorators.timing.enabled=true")
            .start()) {
      app.context()
          .getAutowireCapableBeanFactory()
          .initializeBean(new Talker(), Talker.class.getName() + ".ORIGINAL");

      assertThat(app.warnings()).isEmpty();
      assertThat(app.layers("Talker#one")).isEmpty();
    }
  }

  @Logging
  @LoginCheck
  static class Upper implements Function<String, String> {
    @Override
    public String apply(String text) {
      return text;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theJdksDefaultMethodsAreNotWatchedAndAreNoWayAroundAProtection(boolean woven) {
    try (App app =
        App.plain(Upper.class).with("garnish.strict=true", "garnish.weaving=" + woven).start()) {
      assertThat(app.stack("#andThen")).doesNotContain("logging");
      assertThatThrownBy(() -> app.bean(Upper.class).andThen(String::length).apply("a"))
          .isInstanceOf(CallRefusedException.class);
    }
  }

  static class Absent {}

  static class WithoutAbsent extends OverridingClassLoader implements SmartClassLoader {
    WithoutAbsent() {
      super(UnusualHostTest.class.getClassLoader());
    }

    @Override
    protected boolean isEligibleForOverriding(String name) {
      return name.startsWith(UnusualHostTest.class.getName());
    }

    @Override
    public Class<?> loadClass(String name) throws ClassNotFoundException {
      if (name.endsWith("$Absent")) {
        throw new ClassNotFoundException(name);
      }
      return name.contains("CGLIB") && findLoadedClass(name) != null
          ? findLoadedClass(name)
          : super.loadClass(name);
    }

    @Override
    public Class<?> publicDefineClass(String name, byte[] code, ProtectionDomain domain) {
      return defineClass(name, code, 0, code.length, domain);
    }
  }

  public static class Exporter {
    public void export(List<Absent> rows) {}

    public int count() {
      return 1;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMethodThatNamesAnAbsentTypeIsNotAttachable(boolean woven) throws Exception {
    Class<?> exporter = new WithoutAbsent().loadClass(Exporter.class.getName());
    try (App app =
        App.plain()
            .init(
                context -> {
                  context.setClassLoader(exporter.getClassLoader());
                  context.getBeanFactory().setBeanClassLoader(exporter.getClassLoader());
                  context.registerBean("exporter", exporter);
                })
            .with("garnish.weaving=" + woven, "garnish.attachable=*Exporter")
            .start()) {
      app.turn("call-count", "*Exporter.*", true);

      assertThat(exporter.getMethod("count").invoke(app.context().getBean("exporter")))
          .isEqualTo(1);
      assertThat(app.layers("#count").get(0).state()).containsEntry("count", 1L);
      assertThat(app.bean(Registry.class).reach())
          .filteredOn(bean -> bean.bean().equals("exporter"))
          .flatMap(Registry.ReachView::notAttachable)
          .singleElement()
          .asString()
          .contains("Absent, which is not on the class path", "export");
    }
  }

  static class Counted {
    @Wrap
    public int size() {
      return 1;
    }

    @Memoize(ttl = "600")
    @Timing(slow = "2")
    @org.springframework.context.annotation.Fallback
    public int cached() {
      return 1;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void slipsAreNamed(boolean woven) {
    try (App app =
        App.plain(Counted.class, Wrap.Wrapper.class).with("garnish.weaving=" + woven).start()) {
      assertThatThrownBy(app.bean(Counted.class)::size)
          .isInstanceOf(ClassCastException.class)
          .hasMessageContainingAll("Counted#size returns int", "java.lang.String", "@Wrap");
      assertThat(String.join("\n", app.warnings()))
          .contains(
              "reads its ttl of 600 as milliseconds",
              "600s",
              "reads its slow of 2 as",
              "Counted#cached has Spring's @Fallback");
    }
  }

  @Test
  void aConsoleWithoutObservedRequestsGetsANote() {
    try (App app =
        App.web()
            .with("garnish.console.enabled=true", "management.observations.enable.http=false")
            .start()) {
      assertThat(app.warnings()).singleElement().asString().contains("counts no calls");
    }
  }

  @Test
  void aConsoleWithoutItsEndpointsGetsANoteThatStrictAllows() {
    try (App app =
        App.web()
            .with(
                "garnish.strict=true",
                "garnish.console.enabled=true",
                "management.endpoints.web.exposure.include=routes")
            .start()) {
      assertThat(app.warnings())
          .singleElement()
          .asString()
          .contains("add 'decorators' to management.endpoints.web.exposure.include");
    }
  }

  @Test
  void aFileThatLooksCutShortWeakensNoProtection(@TempDir Path folder) throws IOException {
    String rule =
        "garnish:\n"
            + "  decorators:\n"
            + "  rules:\n"
            + "    - methods: '*Users.name'\n"
            + "      decorators:\n"
            + "        retry: {enabled: true, on: java.io.IOException}\n"
            + "        login-check:\n"
            + "          enabled: true\n"
            + "          roles:";
    Path file = Files.writeString(folder.resolve("live.yml"), rule + " [ADMIN]");
    try (App app = App.plain(Users.class).with("garnish.config-file=" + file).start()) {
      SettingsReloader reloader = app.bean(SettingsReloader.class);
      for (List<String> edit :
          List.of(
              List.of("", "it is empty"),
              List.of(rule, "line 9 leaves 'roles' blank. To mean that, write []"),
              List.of("garnish:\n  rules:", "'rules' blank"))) {
        Files.writeString(file, edit.get(0));
        await().until(() -> String.valueOf(reloader.fileState().error()).contains(edit.get(1)));
        assertThat(app.layers("#name").get(0).options().get("roles").value())
            .isEqualTo(List.of("ADMIN"));
      }
      Files.writeString(file, rule + " []");
      await()
          .until(() -> app.layers("#name").get(0).options().get("roles").value().equals(List.of()));
      Files.writeString(file, "garnish: {}");
      await().until(() -> app.layers("#name").isEmpty());
    }
  }
}
