package dev.garnish.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.garnish.Decorator;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import dev.garnish.builtin.login.Callers;
import dev.garnish.engine.Engine;
import dev.garnish.inside.RequestRecorder;
import dev.garnish.inside.running.RequestTracker;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.OverrideStore;
import dev.garnish.testing.App;
import dev.garnish.testing.Program;
import dev.garnish.testing.Wrap;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class StarterTest {

  static class Own {
    @Bean
    Callers callers() {
      return new Callers() {
        @Override
        public Principal current() {
          return () -> "robot";
        }

        @Override
        public boolean hasRole(Principal caller, String role) {
          return true;
        }
      };
    }

    @Bean
    Decorator<Memoize> memoize() {
      return (options, method) -> call -> "own " + call.proceed();
    }
  }

  static class Service {
    static final AtomicInteger CREATED = new AtomicInteger();

    Service() {
      CREATED.incrementAndGet();
    }

    @Route("/find")
    @LoginCheck
    @Memoize
    @Timing
    public String find() {
      return "x";
    }
  }

  @Test
  void theApplicationsBeansReplaceTheStarters() {
    try (App app = App.plain(Own.class, Service.class).start()) {
      assertThat(app.bean(Service.class).find()).isEqualTo("own x");
    }
  }

  @Test
  void withLazyInitialisationRoutesAreServedAndBeansStayLazy() {
    Service.CREATED.set(0);
    try (App app = App.web(Service.class).with("spring.main.lazy-initialization=true").start()) {
      assertThat(app.stack("#find")).containsExactly("login-check", "route", "memoize", "timing");
      assertThat(Service.CREATED).hasValue(0);
      assertThat(app.http().get("/find").problem(401)).isEqualTo("Log in to do this.");
    }
  }

  @Test
  void withTheConsoleOffNoRequestIsTracked() {
    try (App app = App.web(Service.class).start()) {
      assertThat(app.bean(ServletContext.class).getFilterRegistrations().values())
          .extracting(FilterRegistration::getClassName)
          .contains(RequestRecorder.class.getName())
          .doesNotContain(RequestTracker.class.getName());
      assertThat(app.http().get("/actuator/routes/running").status()).isEqualTo(404);
    }
  }

  @SpringBootConfiguration
  @RestController
  static class Main {
    @GetMapping("/hello")
    String hello() {
      return "hello";
    }
  }

  @Test
  void anOperatorCanAttachToAHandlerOfTheMainClass() {
    try (App app = App.web(Main.class).start()) {
      app.http().post("/actuator/decorators/call-count", "{'enabled': true, 'route': '/hello'}");

      assertThat(app.http().get("/hello").body()).isEqualTo("hello");
      assertThat(app.meters().get("garnish.method.calls").tag("method", "hello").counter().count())
          .isEqualTo(1);
    }
  }

  @Test
  void noBeanIsCreatedEarly(CapturedOutput output) {
    try (App app =
        App.secured(Service.class, Wrap.Wrapper.class)
            .with("garnish.console.enabled=true")
            .start()) {
      assertThat(app.meters().find("jvm.memory.used").gauges()).isNotEmpty();
      assertThat(output)
          .doesNotContain("not eligible for getting processed")
          .doesNotContainPattern("\\bWARN\\b");
    }
  }

  @Test
  void itsThreadsEndWithTheApplication() throws IOException {
    Supplier<List<String>> threads =
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("garnish"))
                .toList();
    try (App app =
        App.web()
            .with(
                "garnish.store=redis",
                "spring.application.name=shop",
                "spring.data.redis.host=127.0.0.1",
                "spring.data.redis.port=" + Program.freePort())
            .start()) {
      assertThat(app.bean(OverrideStore.class).outage()).isPresent();
      assertThat(threads.get())
          .containsExactlyInAnyOrder(
              "garnish-settings", "garnish-redis", "garnish-fleet", "garnish-traffic");
    }
    await().until(() -> threads.get().isEmpty());
  }

  @Test
  void everyPropertyHasMetadataAndIsInTheManual() throws IOException {
    List<String> expected =
        new ArrayList<>(
            List.of(
                "garnish.rules",
                "garnish.operators",
                "garnish.decorators",
                "garnish.console.enabled",
                "garnish.console.path",
                "garnish.console.samples",
                "garnish.fleet.calls",
                "garnish.fleet.enabled"));
    Stream.of(GarnishProperties.class.getRecordComponents())
        .filter(part -> !part.getType().isRecord())
        .forEach(
            part -> expected.add("garnish." + DataObjectPropertyName.toDashedForm(part.getName())));
    assertThat(Files.readString(Path.of("docs/settings.md"))).contains(expected);
    try (App app = App.plain().start()) {
      for (DecoratorType type : app.bean(Engine.class).catalogue().all()) {
        type.options().stream()
            .filter(option -> !type.isFixedInSource() || option.name().equals("enabled"))
            .forEach(
                option -> expected.add("garnish.decorators." + type.name() + "." + option.name()));
      }
    }

    JsonNode metadata =
        new ObjectMapper()
            .readTree(new File("target/classes/META-INF/spring-configuration-metadata.json"));
    assertThat(metadata.findValuesAsText("name")).containsExactlyInAnyOrderElementsOf(expected);
  }
}
