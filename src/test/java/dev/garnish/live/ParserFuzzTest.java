package dev.garnish.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.garnish.settings.DeclaredRoute;
import dev.garnish.settings.LiveOverride;
import dev.garnish.settings.Selector;
import dev.garnish.settings.SettingsException;
import dev.garnish.settings.StoredOverride;
import dev.garnish.settings.Subject;
import dev.garnish.testing.Fixtures;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;

/** Whatever text the project's own parsers get, they give a value or say what is wrong with it. */
class ParserFuzzTest {
  private static final Subject SUBJECT =
      new Subject(
          List.of("com.shop.Orders.findAll"),
          List.of(new DeclaredRoute("/orders/{id:[0-9]{2}}/lines", List.of("GET"))));

  @Provide
  Arbitrary<String> typed() {
    Arbitrary<String> pieces =
        Arbitraries.of(
            "/",
            "*",
            "**",
            "?",
            "{",
            "}",
            "{*",
            ":",
            "[",
            "(",
            "\\",
            "$",
            "#",
            ".",
            "..",
            " ",
            "\t",
            "\n",
            ",",
            "=",
            "&",
            "%",
            "%2",
            "+",
            "-",
            "GET",
            "orders",
            "Orders",
            "com.shop",
            "level",
            "mask",
            "slow",
            "enabled",
            "true",
            "warn",
            "0.5",
            "9".repeat(30),
            "PT",
            "s",
            "d",
            "H",
            "v=1",
            "&created=",
            "&expires=",
            "2026-01-01T00:00:00Z",
            "+999999999-12-31T23:59:59Z",
            "&decorator=timing",
            "&options=slow%3D");
    return Arbitraries.frequencyOf(
            Tuple.of(9, pieces), Tuple.of(1, Arbitraries.strings().ofMaxLength(4)))
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  private static void valueOrMessage(Runnable parse) {
    Throwable thrown = catchThrowable(parse::run);
    if (thrown != null) {
      assertThat(thrown).isInstanceOf(SettingsException.class);
      assertThat(thrown.getMessage()).hasLineCount(1).hasSizeBetween(10, 1000);
    }
  }

  private static void use(Selector selector, Function<String, Selector> parser) {
    assertThat(parser.apply(selector.text()).matches(SUBJECT)).isEqualTo(selector.matches(SUBJECT));
    assertThat(selector.hint()).doesNotContain("\n");
  }

  @Property(seed = "12", tries = 3000)
  void patterns(@ForAll("typed") String text) {
    valueOrMessage(() -> use(Selector.route(text), Selector::route));
    valueOrMessage(() -> use(Selector.route("/" + text), Selector::route));
    valueOrMessage(() -> use(Selector.method(text), Selector::method));
  }

  @Property(seed = "12", tries = 2000)
  void options(@ForAll("typed") String text) {
    for (String start : List.of("logging ", "logging mask=", "logging level=", "timing slow=")) {
      String[] parts = start.split(" ", -1);
      StoredOverride given =
          new StoredOverride(parts[0], "", "", "", parts[1] + text, "fuzz", Instant.EPOCH, null);
      valueOrMessage(() -> LiveOverride.check(given, Fixtures.CATALOGUE));
    }
  }

  @Property(seed = "12", tries = 2000)
  void storedOverrides(@ForAll("typed") String text) {
    for (String start :
        List.of(
            "",
            "v=1&created=",
            "v=1&decorator=timing&created=2026-01-01T00:00:00Z&enabled=true&route=/")) {
      valueOrMessage(
          () -> LiveOverride.check(OverrideFormat.read(start + text), Fixtures.CATALOGUE));
    }
  }
}
