package dev.garnish.engine;

import static java.util.Objects.requireNonNull;

import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.scan.SelfCalls;
import dev.garnish.scan.WrittenDecorator;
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
public final class SiteIndex {
  static final SiteIndex NONE = new SiteIndex(null, Map.of());

  private final @Nullable ClassScan scan;
  private final Map<Method, MethodSite> byDeclaration;
  private final Map<Method, Optional<MethodSite>> byInvoked = new ConcurrentHashMap<>();

  private SiteIndex(@Nullable ClassScan scan, Map<Method, MethodSite> byDeclaration) {
    this.scan = scan;
    this.byDeclaration = byDeclaration;
  }

  public static SiteIndex of(ClassScan scan, Catalogue catalogue) {
    Map<Method, MethodSite> sites = new LinkedHashMap<>();
    for (ScannedMethod method : scan.methods()) {
      if (method.isSelectable()) {
        sites.put(
            method.method(),
            new MethodSite(
                new MethodSite.Source(
                    scan.type(),
                    method.method().getName(),
                    method.method(),
                    method.names(scan.type()),
                    WrittenDecorator.uses(scan.onClass(method), catalogue),
                    WrittenDecorator.uses(method.written(), catalogue),
                    () -> SelfCalls.to(method, scan.type()))));
      }
    }
    return new SiteIndex(scan, sites);
  }

  void addRoutes(List<MappedRoute> routes) {
    for (MappedRoute mapped : routes) {
      MethodSite site = find(requireNonNull(mapped.method()));
      if (site != null) {
        site.addRoute(mapped.route());
      }
    }
  }

  public Collection<MethodSite> all() {
    return byDeclaration.values();
  }

  public @Nullable MethodSite find(Method invoked) {
    if (scan == null) {
      return null;
    }
    Optional<MethodSite> known = byInvoked.get(invoked);
    if (known == null) {
      known =
          Optional.ofNullable(scan.find(invoked)).map(method -> byDeclaration.get(method.method()));
      byInvoked.put(invoked, known);
    }
    return known.orElse(null);
  }
}
