package dev.garnish.engine;

import dev.garnish.call.BuiltLayer;
import dev.garnish.call.Chain;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What an audit found, in the order that it was found and without repeats. */
final class Findings {
  private final Set<Finding> all = new LinkedHashSet<>();

  void add(Finding finding) {
    all.add(finding);
  }

  void add(Severity level, String aboutSettings) {
    add(Finding.ofSetting(level, aboutSettings));
  }

  /** With the warnings that the chains' layers have given so far. */
  Findings withWarningsOf(Map<MethodSite, Chain> chains) {
    return with(chains, BuiltLayer::warnings);
  }

  /** With those that they gave as they were built. A layer logs later ones itself. */
  Findings withFirstWarningsOf(Map<MethodSite, Chain> chains) {
    return with(chains, BuiltLayer::warningsWhenBuilt);
  }

  private Findings with(
      Map<MethodSite, Chain> chains, Function<BuiltLayer, Collection<String>> warnings) {
    Findings both = new Findings();
    both.all.addAll(all);
    chains.forEach(
        (site, chain) -> {
          for (Chain.Link link : chain.links()) {
            warnings
                .apply(link.built())
                .forEach(
                    warning ->
                        both.add(
                            new Finding(Severity.WARNING, Topic.LAYER, site.id(), warning, "")));
          }
        });
    return both;
  }

  boolean contains(Finding finding) {
    return all.contains(finding);
  }

  /** Those that the others do not have. */
  Findings without(Findings others) {
    Findings rest = new Findings();
    all.stream().filter(finding -> !others.contains(finding)).forEach(rest::add);
    return rest;
  }

  void addAll(Findings others) {
    all.addAll(others.all);
  }

  List<String> messages(Severity level) {
    Map<Finding, List<String>> methods = new LinkedHashMap<>();
    all.stream()
        .filter(finding -> finding.level() == level)
        .forEach(
            finding ->
                methods
                    .computeIfAbsent(finding.at(""), key -> new ArrayList<>())
                    .add(finding.method()));
    List<String> lines = new ArrayList<>();
    methods.forEach(
        (finding, where) -> {
          List<String> shown =
              where.size() > finding.kind().ownLines() ? List.of(Names.some(where, 2)) : where;
          shown.forEach(method -> lines.add(finding.at(method).message()));
        });
    return lines;
  }

  /** Throws for an error, and under {@code garnish.strict} for a warning that is not tolerated. */
  void throwIfFatal(boolean strict, Findings tolerated) {
    DecorationException.throwIfAny(messages(Severity.ERROR));
    if (strict) {
      DecorationException.throwIfAny(
          without(tolerated).messages(Severity.WARNING).stream()
              .sorted()
              .map(warning -> warning + " (garnish.strict makes this fatal)")
              .toList());
    }
  }
}
