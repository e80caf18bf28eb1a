package dev.garnish.web;

import dev.garnish.settings.DeclaredRoute;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.core.io.Resource;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;

/** Lists a router function's routes, each under the prefixes that it is nested in. */
final class FunctionalRoutes implements RouterFunctions.Visitor {
  private final Deque<List<PredicateReader.Match>> nesting =
      new ArrayDeque<>(List.of(List.of(PredicateReader.Match.ANY)));
  private final List<FoundRoute> routes = new ArrayList<>();

  private FunctionalRoutes() {}

  static List<FoundRoute> of(RouterFunction<?> router) {
    FunctionalRoutes visitor = new FunctionalRoutes();
    router.accept(visitor);
    return visitor.routes;
  }

  private List<PredicateReader.Match> nested(RequestPredicate predicate) {
    return PredicateReader.both(nesting.getFirst(), PredicateReader.read(predicate));
  }

  @Override
  public void startNested(RequestPredicate predicate) {
    nesting.push(nested(predicate));
  }

  @Override
  public void endNested(RequestPredicate predicate) {
    nesting.pop();
  }

  @Override
  public void route(RequestPredicate predicate, HandlerFunction<?> handler) {
    // A route with filters is wrapped by Spring, which hides where its handler was written.
    String owner = handler.getClass().getName().replaceFirst("\\$\\$Lambda.*", "");
    String name =
        owner.startsWith("org.springframework.web.") ? "function" : "function in " + owner;
    for (PredicateReader.Match match : nested(predicate)) {
      String path = match.path().isEmpty() ? "/**" : match.path();
      routes.add(
          FoundRoute.withoutMethod(
              new DeclaredRoute(path, match.methods()), match.conditions(), name, false));
    }
  }

  @Override
  public void resources(Function<ServerRequest, Optional<Resource>> lookup) {}

  @Override
  public void attributes(Map<String, Object> attributes) {}

  @Override
  public void unknown(RouterFunction<?> router) {}
}
