package dev.garnish.engine;

import static dev.garnish.engine.Severity.ERROR;
import static dev.garnish.engine.Severity.NOTE;
import static dev.garnish.engine.Severity.WARNING;
import static java.util.Objects.requireNonNull;

import dev.garnish.call.Chain;
import dev.garnish.settings.ConfiguredOption;
import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.LiveOverride;
import dev.garnish.settings.Names;
import dev.garnish.settings.Option;
import dev.garnish.settings.ResolvedLayer;
import dev.garnish.settings.Rule;
import dev.garnish.settings.Scope;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Settings;
import dev.garnish.settings.Subject;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The rule that no setting is ignored in silence: each one shows in some layer, or a finding says
 * why it does not. It looks at the planned chains, so it needs to know no way of going wrong in
 * advance.
 */
final class IdleSettings {
  private final Map<MethodSite, Chain> chains;
  private final ReachAccount account;
  private final Findings findings;

  IdleSettings(Map<MethodSite, Chain> chains, ReachAccount account, Findings findings) {
    this.chains = chains;
    this.account = account;
    this.findings = findings;
  }

  void check(Settings settings, List<LiveOverride> overrides) {
    for (ConfiguredOption option : settings.global()) {
      List<ResolvedLayer> layers = layersOf(option.type(), chains.keySet());
      if (layers.isEmpty()) {
        findings.add(
            NOTE,
            "%s has no effect at present: %s is on no method. Only a rule or an override attaches it."
                .formatted(option.key(), option.type().name()));
      }
      checkOverruled(option, layers);
    }
    settings.rules().forEach(this::check);
    for (LiveOverride override : overrides) {
      List<MethodSite> matched = matching(override::matches);
      if (layersOf(override.type(), matched).isEmpty()) {
        Selector selector = override.selector();
        String why =
            matched.isEmpty() && selector != null
                ? new Selection(selector, List.of(), account.unreached(selector))
                    .whyEmpty()
                    .orElse("its bean has not been created yet.")
                : override.type().name() + " is not there.";
        findings.add(NOTE, "The override %s has no effect at present: %s".formatted(override, why));
      }
    }
  }

  private void check(Rule rule) {
    if (rule.named().isEmpty()) {
      findings.add(
          WARNING,
          rule.key() + ": this rule names no decorator, so it does nothing. Add 'decorators'.");
    }
    List<MethodSite> matched = matching(rule::matches);
    for (DecoratorType type : rule.named()) {
      List<ConfiguredOption> options =
          rule.settings().stream().filter(option -> option.type().equals(type)).toList();
      List<ResolvedLayer> layers = layersOf(type, matched);
      options.forEach(option -> checkOverruled(option, layers));
      if (type.isProtection()) {
        options.forEach(option -> checkTakenOver(option, matched));
      }
      if (!rule.attached().contains(type)) {
        checkNotAttached(rule, type, options, matched);
      }
    }
  }

  /** For a decorator that a rule names without attaching it. */
  private void checkNotAttached(
      Rule rule, DecoratorType type, List<ConfiguredOption> options, List<MethodSite> matched) {
    List<UnreachedMethod> unreached =
        rule.selectors().stream()
            .flatMap(selector -> account.unreached(selector).stream())
            .toList();
    List<String> without =
        Stream.concat(
                matched.stream()
                    .filter(site -> layersOf(type, List.of(site)).isEmpty())
                    .map(MethodSite::id),
                unreached.stream()
                    .filter(method -> method.reach().status() != ReachStatus.HIDDEN)
                    .map(UnreachedMethod::toString))
            .distinct()
            .toList();
    boolean somewhere = !layersOf(type, matched).isEmpty();
    boolean switchesOff =
        options.stream()
            .anyMatch(
                option ->
                    option.option().name().equals(Option.ENABLED) && option.value().equals(false));
    if (somewhere && options.isEmpty()) {
      findings.add(
          WARNING,
          "%s: %s has no option under it, so nothing about it changes."
              .formatted(rule.key(), type.name()));
    }
    if (without.isEmpty() || (somewhere && (switchesOff || !type.isProtection()))) {
      return;
    }
    String message =
        "%s: %s is not on %s".formatted(rule.key(), type.name(), Names.some(without, 5));
    if (switchesOff) {
      findings.add(NOTE, message + ", so there is nothing to switch off.");
    } else if (type.isFixedInSource()) {
      findings.add(WARNING, message + ", and can only be written in source.");
    } else {
      boolean mayCome = unreached.stream().anyMatch(method -> method.reach().awaitsBean());
      findings.add(
          type.isProtection() && !somewhere && !mayCome ? ERROR : WARNING,
          message + ", and this rule does not put it there. To attach it, add 'enabled: true'.");
    }
  }

  /**
   * An override is left out of this: it is listed beside the settings, and is meant to overrule
   * them.
   */
  private void checkOverruled(ConfiguredOption option, List<ResolvedLayer> layers) {
    Set<String> winners = new TreeSet<>();
    for (ResolvedLayer layer : layers) {
      ResolvedLayer.Value value = requireNonNull(layer.options().get(option.option().name()));
      if (value.scope() == Scope.OVERRIDE || value.source().contains(option.key())) {
        return;
      }
      winners.add(value.source().isEmpty() ? "the annotation" : value.source());
    }
    if (!winners.isEmpty()) {
      findings.add(
          NOTE,
          "%s is overruled wherever it applies, by %s."
              .formatted(option.key(), Names.some(winners, 3)));
    }
  }

  /** A protection's option is named even where it is overruled on some methods only. */
  private void checkTakenOver(ConfiguredOption option, List<MethodSite> matched) {
    List<String> lost =
        matched.stream()
            .filter(
                site ->
                    layersOf(option.type(), List.of(site)).stream()
                        .anyMatch(
                            layer ->
                                !option.option().addsUp()
                                    && !option
                                        .value()
                                        .equals(
                                            requireNonNull(
                                                    layer.options().get(option.option().name()))
                                                .value())))
            .map(MethodSite::id)
            .toList();
    if (!lost.isEmpty()) {
      findings.add(
          NOTE,
          "%s is overruled on %s, by a later rule.".formatted(option.key(), Names.some(lost, 5)));
    }
  }

  private List<MethodSite> matching(Predicate<Subject> test) {
    return chains.keySet().stream().filter(site -> test.test(site.subject())).toList();
  }

  private List<ResolvedLayer> layersOf(DecoratorType type, Collection<MethodSite> sites) {
    return sites.stream()
        .flatMap(site -> requireNonNull(chains.get(site)).layers().stream())
        .filter(layer -> layer.type().equals(type))
        .toList();
  }
}
