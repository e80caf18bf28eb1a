package dev.garnish.engine;

import static java.util.Objects.requireNonNull;

import dev.garnish.settings.Catalogue;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The sites of one bean class, or of one plain object. */
final class Sites {
  static final Sites NONE = new Sites(null, Map.of());

  private final @Nullable ClassScan scan;
  private final Map<Method, Site> byDeclaration;
  private final Map<Method, Optional<Site>> byInvoked = new ConcurrentHashMap<>();

  private Sites(@Nullable ClassScan scan, Map<Method, Site> byDeclaration) {
    this.scan = scan;
    this.byDeclaration = byDeclaration;
  }

  static Sites of(ClassScan scan, Catalogue catalogue) {
    Map<Method, Site> sites = new LinkedHashMap<>();
    for (ScannedMethod method : scan.methods()) {
      if (method.isSelectable()) {
        sites.put(
            method.method(),
            new Site(
                new Site.Source(
                    scan.type(),
                    method.method().getName(),
                    method.method(),
                    method.names(scan.type()),
                    Written.uses(scan.onClass(method), catalogue),
                    Written.uses(method.written(), catalogue),
                    () -> SelfCalls.to(method, scan.type()))));
      }
    }
    return new Sites(scan, sites);
  }

  void addRoutes(List<MappedRoute> routes) {
    for (MappedRoute mapped : routes) {
      Site site = find(requireNonNull(mapped.method()));
      if (site != null) {
        site.addRoute(mapped.route());
      }
    }
  }

  Collection<Site> all() {
    return byDeclaration.values();
  }

  @Nullable Site find(Method invoked) {
    if (scan == null) {
      return null;
    }
    Optional<Site> known = byInvoked.get(invoked);
    if (known == null) {
      known =
          Optional.ofNullable(scan.find(invoked)).map(method -> byDeclaration.get(method.method()));
      byInvoked.put(invoked, known);
    }
    return known.orElse(null);
  }
}
