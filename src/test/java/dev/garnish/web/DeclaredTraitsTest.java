package dev.garnish.web;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.Call;
import dev.garnish.CallRefusedException;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.testing.App;
import dev.garnish.testing.Http;
import java.lang.annotation.Retention;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What the built-ins declare on their annotations, an application's decorators can declare too. */
class DeclaredTraitsTest {
  @Decoration(kind = Decoration.Kind.PROTECTION, outermost = true, beforeBinding = true)
  @Retention(RUNTIME)
  @interface Closed {}

  @Decoration(kind = Decoration.Kind.OBSERVER)
  @Retention(RUNTIME)
  @interface Audited {
    @Decoration.AddsUp
    String[] hide() default {};

    String[] mask() default {};

    String[] show() default {};
  }

  @Decoration(kind = Decoration.Kind.OBSERVER, fixedInSource = true)
  @Retention(RUNTIME)
  @interface Marked {
    String value() default "";
  }

  @RestController
  static class Desk {
    @Audited(hide = "a", mask = "a", show = "a")
    @Marked
    @Closed
    @GetMapping("/desk")
    void desk(@RequestParam int number) {}

    @GetMapping("/other")
    void other() {}

    @Bean
    static Decorator<Closed> closed() {
      return (options, method) ->
          call -> {
            throw new CallRefusedException(423, "Closed.");
          };
    }

    @Bean
    static Decorator<Audited> audited() {
      return (options, method) -> Call::proceed;
    }

    @Bean
    static Decorator<Marked> marked() {
      return (options, method) -> Call::proceed;
    }
  }

  @Test
  void eachTraitHolds() {
    try (App app = App.web(Desk.class).start()) {
      Http http = app.http();
      http.post("/actuator/decorators/audited", "{'options': 'hide=b,mask=b,show=b'}");

      assertThat(app.stack("#desk")).containsExactly("closed", "audited", "marked");
      assertThat(http.get("/desk?number=x").problem(423)).isEqualTo("Closed.");
      assertThat(Stream.of("hide", "mask", "show"))
          .map(option -> app.layers("#desk").get(1).options().get(option).value().toString())
          .containsExactly("[a, b]", "[a, b]", "[b]");
      assertThat(http.post("/actuator/decorators/marked", "{'options': 'value=x'}").problem(400))
          .contains("fixed in its source");
      assertThat(
              http.post("/actuator/decorators/marked", "{'enabled': true, 'route': '/other'}")
                  .problem(400))
          .contains("only where it already is");
    }
  }
}
