package dev.garnish.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectorTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /calc/**        | GET  | /calc/add           | true
          /calc/**        | GET  | /calc               | true
          /calc/*         | GET  | /calc/a/b           | false
          /**             | GET  | /                   | true
          post /comments  | POST | /comments           | true
          POST /comments  | GET  | /comments           | false
          HEAD /comments  | GET  | /comments           | true
          POST /any       |      | /any                | true
          /users/{id}     | GET  | /users/{n:[0-9]{3}} | true
          /users/{id}     | GET  | /users/me           | false
          /users/7        | GET  | /users/{id}         | false
          /users/*        | GET  | /users/{id}         | true
          /files/{*rest}  | GET  | /files/{id}/content | true
          /files/{*rest}  | GET  | /files/{*path}      | true
          /a*?*b          | GET  | /axb                | true
          /a*?*b          | GET  | /ab                 | false
          """)
  void aRoutePatternMatchesDeclaredPaths(
      String pattern, String method, String path, boolean matches) {
    Subject subject =
        new Subject(
            List.of(), List.of(new DeclaredRoute(path, Stream.ofNullable(method).toList())));
    assertThat(Selector.route(pattern).matches(subject)).isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource({
    "com.shop.*Service.find*, true",
    "com.shop.Api$OrderService#findAll, true",
    "com.shop.*, true",
    "*.find, false",
    "OrderService#findAll, true",
    "Api.OrderService.*, true",
    "Service#findAll, false",
    "shop.Api.OrderService.findAll, false"
  })
  void aMethodPatternMatchesTheWholeName(String pattern, boolean matches) {
    assertThat(
            Selector.method(pattern)
                .matches(new Subject(List.of("com.shop.Api.OrderService.findAll"), List.of())))
        .isEqualTo(matches);
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aRunOfWildcardsDoesNotTryEverySplit() {
    Subject subject =
        new Subject(List.of(), List.of(new DeclaredRoute("/" + "ab".repeat(100), List.of())));

    assertThat(Selector.route("/" + "*?".repeat(10) + "x").matches(subject)).isFalse();
  }
}
