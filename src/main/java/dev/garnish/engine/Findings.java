package dev.garnish.engine;

import dev.garnish.call.Chain;
import dev.garnish.scan.DecorationException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What an audit found, in the order that it was found and without repeats. */
final class Findings {
  private final Set<Finding> all = new LinkedHashSet<>();

  void add(Finding finding) {
    all.add(finding);
  }

  void add(Finding.Level level, String aboutSettings) {
    add(Finding.ofSetting(level, aboutSettings));
  }

  /** Adds the warnings that the chains' layers have given so far. */
  Findings withWarningsOf(Collection<Chain> chains) {
    Findings both = new Findings();
    both.all.addAll(all);
    for (Chain chain : chains) {
      for (Chain.Link link : chain.links()) {
        link.built()
            .warnings()
            .forEach(
                warning ->
                    both.add(
                        new Finding(Finding.Level.WARNING, Finding.Kind.LAYER, "", warning, "")));
      }
    }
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

  List<String> messages(Finding.Level level) {
    return all.stream()
        .filter(finding -> finding.level() == level)
        .map(Finding::message)
        .distinct()
        .toList();
  }

  /** Throws for an error, and under {@code garnish.strict} for a warning that is not tolerated. */
  void throwIfFatal(boolean strict, Findings tolerated) {
    DecorationException.throwIfAny(messages(Finding.Level.ERROR));
    if (strict) {
      DecorationException.throwIfAny(
          without(tolerated).messages(Finding.Level.WARNING).stream()
              .sorted()
              .map(warning -> warning + " (garnish.strict makes this fatal)")
              .toList());
    }
  }
}
