package dev.garnish.test;

import static java.util.stream.Collectors.joining;

import dev.garnish.engine.LayerView;
import dev.garnish.settings.DeclaredRoute;
import dev.garnish.settings.Names;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Subject;
import dev.garnish.web.RoutingTable;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Checks that no route was left without a decorator. Patterns are written as in a rule.
 *
 * <pre>
 * RouteAssertions.assertThat(table).routes("/admin/**").except("GET /admin/login").allHave(LoginCheck.class);
 * </pre>
 *
 * @since 0.3.0
 */
public final class RouteAssertions {
  private static final List<String> ANY_METHOD = List.of("GET", "POST", "PUT", "PATCH", "DELETE");

  private final List<Request> all;
  private final List<Request> chosen;

  /** One HTTP method of a row, so that an exception for GET does not cover POST. */
  private record Request(String method, RoutingTable.Row row) {
    boolean matches(Selector pattern) {
      return pattern.matches(
          new Subject(List.of(), List.of(new DeclaredRoute(row.path(), List.of(method)))));
    }

    boolean isErrorPage() {
      return row.handler().matches("org\\.springframework\\.boot\\..*ErrorController#.*");
    }
  }

  private RouteAssertions(List<Request> all, List<Request> chosen) {
    this.all = all;
    this.chosen = chosen;
  }

  /** Begins with every route that the table has now, but for Boot's error page. */
  public static RouteAssertions assertThat(RoutingTable table) {
    List<Request> all =
        table.rows().stream()
            .flatMap(
                row ->
                    (row.methods().isEmpty() ? ANY_METHOD : row.methods())
                        .stream().map(method -> new Request(method, row)))
            .toList();
    return new RouteAssertions(
        all, all.stream().filter(request -> !request.isErrorPage()).toList());
  }

  /** Keeps the routes that match a pattern. A pattern that matches no route fails. */
  public RouteAssertions routes(String... patterns) {
    return new RouteAssertions(all, chosen.stream().filter(matching(patterns)).toList());
  }

  /** Leaves out the routes that match a pattern. A pattern that matches no route fails. */
  public RouteAssertions except(String... patterns) {
    return new RouteAssertions(all, chosen.stream().filter(matching(patterns).negate()).toList());
  }

  private Predicate<Request> matching(String... patterns) {
    List<Selector.ByRoute> selectors = Stream.of(patterns).map(Selector::route).toList();
    for (Selector selector : selectors) {
      if (all.stream().noneMatch(request -> request.matches(selector))) {
        throw new AssertionError("No route matches '" + selector.text() + "'." + selector.hint());
      }
    }
    return request -> selectors.stream().anyMatch(request::matches);
  }

  /**
   * Fails unless there are routes, and each has the decorator. One that is off, or in a dry run,
   * does not count.
   */
  public RouteAssertions allHave(Class<? extends Annotation> decoration) {
    if (chosen.isEmpty()) {
      throw new AssertionError(
          "No route is left to check for @" + decoration.getSimpleName() + ".");
    }
    String name = Names.kebab(decoration.getSimpleName());
    String lacking =
        chosen.stream()
            .filter(
                request ->
                    request.row.decorators().stream()
                        .noneMatch(layer -> layer.name().equals(name) && isInForce(layer)))
            .map(request -> describe(request.row, request.method, name))
            .collect(joining());
    if (!lacking.isEmpty()) {
      throw new AssertionError("These routes lack @" + decoration.getSimpleName() + ":" + lacking);
    }
    return this;
  }

  private static boolean isInForce(LayerView layer) {
    LayerView.OptionView dryRun = layer.options().get("dry-run");
    return layer.enabled() && (dryRun == null || !dryRun.value().toString().equals("true"));
  }

  private static String describe(RoutingTable.Row row, String method, String name) {
    String state =
        row.decorators().stream()
            .filter(layer -> layer.name().equals(name))
            .findFirst()
            .map(layer -> layer.enabled() ? ", where it is in a dry run" : ", where it is off")
            .orElse("");
    return "\n  " + method + " " + row.path() + " (" + row.handler() + ")" + state;
  }
}
