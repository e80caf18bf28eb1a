package dev.garnish.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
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
    "OrderService.findAll, false"
  })
  void aMethodPatternMatchesTheWholeName(String pattern, boolean matches) {
    assertThat(
            Selector.method(pattern)
                .matches(new Subject(List.of("com.shop.Api.OrderService.findAll"), List.of())))
        .isEqualTo(matches);
  }
}
