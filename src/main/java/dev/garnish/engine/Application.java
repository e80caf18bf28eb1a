package dev.garnish.engine;

import dev.garnish.scan.Hierarchy;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Subject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/** The beans and routes that start-up found, and which of them layers cannot reach. */
public final class Application {
  private final Interception policy;
  private final Collection<Class<?>> beanTypes;
  private final List<MappedRoute> routes;
  private final boolean complete;
  private final List<Unreachable> unreachableRoutes = new ArrayList<>();
  private final Supplier<List<Unreachable>> unreachableBeans;

  public Application(
      Interception policy,
      Collection<Class<?>> beanTypes,
      List<MappedRoute> routes,
      boolean complete) {
    this.policy = policy;
    this.beanTypes = beanTypes;
    this.routes = routes;
    this.complete = complete;
    this.unreachableBeans = SingletonSupplier.of(this::listUnreachableBeans);
    for (MappedRoute mapped : routes) {
      if (!mapped.isErrorPage()) {
        whyUnreachable(mapped)
            .ifPresent(
                reason ->
                    unreachableRoutes.add(
                        new Unreachable(
                            mapped.route().toString(),
                            new Subject(List.of(), List.of(mapped.route())),
                            reason)));
      }
    }
  }

  private List<Unreachable> listUnreachableBeans() {
    return beanTypes.stream()
        .distinct()
        .filter(type -> !policy.proxies(type))
        .map(
            type ->
                new Unreachable(
                    type.getName(),
                    new Subject(policy.names(type), List.of()),
                    policy.whyNot(type)))
        .toList();
  }

  Optional<String> whyUnreachable(MappedRoute mapped) {
    Class<?> type = mapped.type();
    if (type == null) {
      return Optional.of("no bean's method handles it");
    }
    if (policy.proxies(type)) {
      return Optional.empty();
    }
    return Optional.of(
        Hierarchy.isLibrary(type) ? "it is the framework's own" : policy.whyNot(type));
  }

  public List<Unreachable> unreachable(Selector selector) {
    return (selector instanceof Selector.ByRoute ? unreachableRoutes : unreachableBeans.get())
        .stream().filter(candidate -> selector.matches(candidate.subject())).toList();
  }

  List<Class<?>> proxied() {
    return beanTypes.stream().filter(policy::proxies).toList();
  }

  List<MappedRoute> routes() {
    return routes;
  }

  /** False in a test slice. */
  boolean complete() {
    return complete;
  }
}
