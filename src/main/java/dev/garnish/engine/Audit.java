package dev.garnish.engine;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.garnish.call.Chain;
import dev.garnish.settings.DeclaredRoute;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.Names;
import dev.garnish.settings.Option;
import dev.garnish.settings.ResolvedLayer;
import dev.garnish.settings.Rule;
import dev.garnish.settings.Selector;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds where a set of chains does less than its source or settings suggest. */
public final class Audit {
  private static final int NAMED = 5;

  private final Set<String> errors = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  Set<String> errors() {
    return errors;
  }

  Set<String> warnings() {
    return warnings;
  }

  void site(MethodSite site, Chain chain) {
    for (Chain.Link link : chain.links()) {
      ResolvedLayer layer = link.resolved();
      if (layer.type().isRoute()) {
        if (site.subject().routes().isEmpty()) {
          warnings.add(
              link.built()
                  + " is not served. It needs to be on a bean, in an application that runs Spring"
                  + " MVC.");
        }
        continue;
      }
      if (layer.type().isProtection() && !layer.enabled()) {
        String key = requireNonNull(layer.options().get(Option.ENABLED)).source();
        warnings.add(
            link.built()
                + " is a protection, and is switched off"
                + (key.isEmpty() ? "." : " by " + key + "."));
      }
      for (String caller : site.selfCallers()) {
        warnings.add(
            ("%s calls %s on 'this', which bypasses the proxy, so its decorators do not run for"
                 + " that call. Call it through an injected @Lazy reference, or move it to another"
                 + " bean.")
                .formatted(caller, site.id()));
      }
    }
  }

  /**
   * Checks that each of a rule's patterns reaches something, and all that it names.
   *
   * @param complete false in a test slice, where most of the application is left out on purpose
   */
  void rule(
      Rule rule,
      Map<MethodSite, Chain> chains,
      Function<Selector, List<Unreachable>> unreachable,
      boolean complete) {
    boolean protects = rule.attached().stream().anyMatch(DecoratorType::isProtection);
    Set<String> findings = protects ? errors : warnings;
    for (Selector selector : rule.selectors()) {
      List<Unreachable> missed = unreachable.apply(selector);
      if (!missed.isEmpty() && !rule.attached().isEmpty()) {
        findings.add(rule.key() + ": " + cannotAttach(selector, missed));
      } else if (complete
          && missed.isEmpty()
          && chains.keySet().stream().noneMatch(site -> selector.matches(site.subject()))) {
        findings.add(rule.key() + ": " + matchesNothing(selector, chains.keySet()));
      }
    }
    if (complete
        && rule.settings().stream()
            .anyMatch(setting -> setting.type().isRoute() && setting.value().equals(false))) {
      routeSwitch(rule, chains);
    }
  }

  private void routeSwitch(Rule rule, Map<MethodSite, Chain> chains) {
    List<String> stillServed = new ArrayList<>();
    chains.forEach(
        (site, chain) -> {
          if (rule.matches(site.subject())
              && chain.layers().stream().noneMatch(layer -> layer.type().isRoute())) {
            site.subject().routes().forEach(route -> stillServed.add(route.toString()));
          }
        });
    if (!stillServed.isEmpty()) {
      warnings.add(
          rule.key()
              + ": only a @Route can be switched off, so these still answer: "
              + some(stillServed));
    }
  }

  public static String cannotAttach(Selector selector, List<Unreachable> missed) {
    return Names.quote(selector.text()) + " matches what cannot be decorated: " + some(missed);
  }

  public static String matchesNothing(Selector selector, Collection<MethodSite> sites) {
    boolean byRoute = selector instanceof Selector.ByRoute;
    List<String> known =
        sites.stream()
            .flatMap(
                site ->
                    byRoute
                        ? site.subject().routes().stream().map(DeclaredRoute::path)
                        : Stream.of(site.id()))
            .toList();
    return Names.quote(selector.text())
        + " matches no "
        + (byRoute ? "route." : "method.")
        + Names.suggestion(selector.text(), known);
  }

  private static String some(List<?> items) {
    String more = items.size() > NAMED ? " and " + (items.size() - NAMED) + " more." : ".";
    return items.stream().map(Object::toString).sorted().limit(NAMED).collect(joining(", ")) + more;
  }
}
