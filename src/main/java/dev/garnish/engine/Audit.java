package dev.garnish.engine;

import static dev.garnish.engine.Severity.ERROR;
import static dev.garnish.engine.Severity.NOTE;
import static dev.garnish.engine.Severity.WARNING;
import static java.util.stream.Collectors.joining;

import dev.garnish.call.Chain;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.InlineFunctions;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.scan.SourceWarnings;
import dev.garnish.scan.WrittenDecorator;
import dev.garnish.settings.DeclaredRoute;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.LiveOverride;
import dev.garnish.settings.Names;
import dev.garnish.settings.Option;
import dev.garnish.settings.ResolvedLayer;
import dev.garnish.settings.Rule;
import dev.garnish.settings.Scope;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;

/** Finds where the application does less than its source or its settings suggest. */
@ApiStatus.Internal
public final class Audit {
  private static final int NAMED = 5;

  private final ReachAccount account;
  private final List<Inspection> inspections;
  private final Settings settings;
  private final List<LiveOverride> overrides;
  private final Findings findings = new Findings();

  Audit(
      ReachAccount account,
      List<Inspection> inspections,
      Settings settings,
      List<LiveOverride> overrides) {
    this.settings = settings;
    this.overrides = overrides;
    this.account = account;
    this.inspections = inspections;
  }

  Findings findings() {
    return findings;
  }

  /**
   * Checks everything.
   *
   * @param chains of the sites that calls reach
   * @param slice true in a test slice, where most of the application is left out on purpose
   */
  void checkAll(Map<MethodSite, Chain> chains, boolean slice) {
    warn(settings.warnings());
    settings.rules().forEach(rule -> checkRule(rule, chains, slice));
    if (!slice) {
      new IdleSettings(chains, account, findings).check(settings, overrides);
      inspections.forEach(
          inspection -> inspection.notes(chains).forEach(note -> findings.add(NOTE, note)));
    }
    account.beans().forEach(bean -> checkSource(bean, reach -> false));
    chains.forEach(this::checkSite);
  }

  void checkSite(MethodSite site, Chain chain) {
    if (chain.links().isEmpty()) {
      return;
    }
    inspections.forEach(inspection -> warn(inspection.of(site, chain)));
    chain.links().forEach(link -> warn(Weakening.ofSource(link)));
    chain.layers().forEach(layer -> checkPlace(site, layer, chain));
    chain.links().forEach(link -> checkPlaceholders(site, link));
    new SelfCallCheck(account, settings, overrides).check(site, chain).forEach(findings::add);
    checkInline(site, chain);
    Reach reach = account.reachOf(site);
    for (Chain.Link link : chain.links()) {
      if (reach.isRequestsOnly()
          && link.resolved().enabled()
          && link.resolved().type().isProtection()) {
        findings.add(
            new Finding(
                reach.calledDirectly().getAsBoolean() ? WARNING : NOTE,
                Topic.PROXY,
                site.id(),
                ": "
                    + link.resolved().type()
                    + " does not cover direct calls: "
                    + reach.reason()
                    + ".",
                ""));
      }
    }
  }

  /** kotlinc copies an inline function's body into its callers, past any proxy or woven code. */
  private void checkInline(MethodSite site, Chain chain) {
    if (!chain.isOff() && InlineFunctions.contains(site.method())) {
      findings.add(new Finding(WARNING, Topic.LAYER, site.id(), InlineFunctions.PROBLEM, ""));
    }
  }

  private void checkPlaceholders(MethodSite site, Chain.Link link) {
    link.built()
        .literalPlaceholders()
        .forEach(
            (option, placeholder) ->
                findings.add(
                    new Finding(
                        NOTE,
                        Topic.LAYER,
                        site.id(),
                        ": %s takes %s as text, since an annotation resolves placeholders only in durations and rates."
                            .formatted(link.resolved().type(), placeholder),
                        "To resolve it, set '" + option + "' in a rule.")));
  }

  /** Says where a layer does not stand or act as its own annotation reads. */
  private void checkPlace(MethodSite site, ResolvedLayer layer, Chain chain) {
    if (layer.lowered()) {
      String protections =
          chain.layers().stream()
              .map(ResolvedLayer::type)
              .filter(DecoratorType::judgesEachCall)
              .map(DecoratorType::toString)
              .distinct()
              .collect(joining(" and "));
      String problem =
          ": %s runs beneath %s, which a cached result must not skip. The layers above it run for cache hits too."
              .formatted(layer.type(), protections);
      findings.add(new Finding(NOTE, Topic.LAYER, site.id(), problem, ""));
    }
    ResolvedLayer.Value dryRun = layer.options().get(Option.DRY_RUN);
    if (layer.placedBy() == Scope.METHOD
        && layer.enabled()
        && !layer.isInForce()
        && dryRun != null
        && dryRun.scope() == Scope.CLASS) {
      findings.add(
          new Finding(
              WARNING,
              Topic.LAYER,
              site.id(),
              ": "
                  + layer.type()
                  + " refuses nothing, because it takes dryRun = true from its class.",
              "Write dryRun = true on the method too if that is meant, or else move it from the"
                  + " class to the methods that need it."));
    }
  }

  /**
   * Checks that the decorators written on a bean run.
   *
   * @param fatal picks the reach that is an error even for a decorator that protects nothing
   */
  void checkSource(BeanReach bean, Predicate<Reach> fatal) {
    bean.warnings().forEach(findings::add);
    ClassScan scan = bean.scan();
    warn(SourceWarnings.of(scan));
    if (!scan.hasDecorations()) {
      return;
    }

    for (ScannedMethod method : scan.methods()) {
      Reach reach = bean.of(method.method());
      List<WrittenDecorator> written = scan.written(method);
      boolean lost =
          reach.isGap()
              ? !written.isEmpty()
              : reach.status() == ReachStatus.HIDDEN && !method.written().isEmpty();
      if (lost) {
        boolean protects =
            reach.isGap() && written.stream().anyMatch(WrittenDecorator::isProtection);
        findings.add(
            Finding.ofReach(
                protects || fatal.test(reach) ? ERROR : WARNING,
                "%s: decorators cannot run, because %s."
                    .formatted(scan.id(method), reach.reason())));
      }
    }
  }

  /** Checks that each of a rule's patterns reaches something, and all that it names. */
  private void checkRule(Rule rule, Map<MethodSite, Chain> chains, boolean slice) {
    List<Selector> unmatched = new ArrayList<>();
    for (Selector selector : rule.selectors()) {
      List<UnreachedMethod> unreached = account.unreached(selector);
      boolean reached =
          unreached.stream().anyMatch(method -> method.reach().runsLayers())
              || chains.keySet().stream().anyMatch(site -> selector.matches(site.subject()));
      if (!reached && unreached.isEmpty() && !slice) {
        unmatched.add(selector);
      }
      reportUnreached(
          rule,
          selector,
          unreached.stream().filter(method -> !reached || method.reach().isGap()).toList());
      List<UnreachedMethod> open =
          unreached.stream()
              .filter(route -> route.reach().status() == ReachStatus.NO_METHOD)
              .toList();
      if (reached && rule.protects() && !open.isEmpty()) {
        findings.add(
            WARNING,
            "%s: %s also matches what no decorator can protect: %s. Restrict that in Spring Security's filter chain."
                .formatted(rule.key(), Names.quote(selector.text()), Names.some(open, NAMED)));
      }
    }
    unmatched.stream()
        .limit(NAMED)
        .forEach(
            selector ->
                findings.add(
                    levelOf(rule), rule.key() + ": " + describeNoMatch(selector, chains.keySet())));
    if (unmatched.size() > NAMED) {
      findings.add(
          levelOf(rule),
          "%s: %d more of its patterns match nothing."
              .formatted(rule.key(), unmatched.size() - NAMED));
    }
    if (!slice) {
      inspections.forEach(inspection -> warn(inspection.of(rule, chains)));
    }
  }

  /** Checks the rules against a bean that was made after start-up. */
  void checkLateBean(String name, List<BeanReach> reports) {
    List<UnreachedMethod> gaps =
        reports.stream()
            .flatMap(bean -> account.unreachedIn(bean).stream())
            .filter(method -> method.reach().isGap())
            .toList();
    for (Rule rule : settings.rules()) {
      for (Selector selector : rule.selectors()) {
        reportUnreached(
            rule,
            selector,
            gaps.stream().filter(method -> selector.matches(method.subject())).toList());
        if (rule.protects()
            && !reports.isEmpty()
            && names(selector, account.forecasts(name))
            && !names(selector, reports)) {
          findings.add(
              ERROR,
              "%s: %s names the type that the bean '%s' is declared as, but not its class, %s. Name that class, or the one that declares the method."
                  .formatted(
                      rule.key(),
                      Names.quote(selector.text()),
                      name,
                      reports.get(0).scan().type().getName()));
        }
      }
    }
  }

  private static boolean names(Selector selector, List<BeanReach> beans) {
    return beans.stream()
        .flatMap(
            bean ->
                bean.scan()
                    .selectable()
                    .filter(method -> !method.isHidden())
                    .map(bean.scan()::subjectOf))
        .anyMatch(selector::matches);
  }

  private void reportUnreached(Rule rule, Selector selector, List<UnreachedMethod> missed) {
    if (!missed.isEmpty() && !rule.attached().isEmpty()) {
      findings.add(levelOf(rule), rule.key() + ": " + describeUnreached(selector, missed));
    }
  }

  private static Severity levelOf(Rule rule) {
    return rule.protects() ? ERROR : WARNING;
  }

  private void warn(Collection<String> messages) {
    messages.forEach(message -> findings.add(WARNING, message));
  }

  static String describeUnreached(Selector selector, List<UnreachedMethod> missed) {
    return Names.quote(selector.text())
        + " matches what cannot be decorated: "
        + Names.some(UnreachedMethod.describe(missed, selector), NAMED)
        + ".";
  }

  static String describeNoMatch(Selector selector, Collection<MethodSite> sites) {
    boolean byRoute = selector instanceof Selector.ByRoute;
    String problem =
        Names.quote(selector.text()) + " matches no " + (byRoute ? "route." : "method.");
    String hint = selector.hint();
    if (!hint.isEmpty()) {
      return problem + hint;
    }
    List<String> known =
        sites.stream()
            .flatMap(
                site ->
                    byRoute
                        ? site.subject().routes().stream().map(DeclaredRoute::path)
                        : Stream.of(site.id().replace('#', '.').replace('$', '.')))
            .toList();
    return problem
        + Names.suggestion(selector.text(), known)
        + (byRoute
            ? ""
            : " A private or static one is matched only with weaving, and only by its exact name.");
  }
}
