package dev.garnish.engine;

import dev.garnish.call.Chain;
import dev.garnish.scan.ClassScan;
import dev.garnish.settings.LiveOverride;
import dev.garnish.settings.Names;
import dev.garnish.settings.ResolvedLayer;
import dev.garnish.settings.Scope;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the calls on {@code this} that go around a method's layers. */
record SelfCallCheck(ReachAccount account, Settings settings, List<LiveOverride> overrides) {
  private static final String BYPASS =
      " on 'this', which bypasses the proxy, so its decorators do not run for that call.";

  /** Each as "caller calls method"; none if the layers run for those calls, or nothing is lost. */
  static List<String> findCalls(MethodSite site, Chain chain, ReachAccount account) {
    // What is fixed in source and refuses nothing only marks a method, as a route does.
    boolean matters =
        chain.layers().stream()
            .map(ResolvedLayer::type)
            .anyMatch(type -> type.isProtection() || !type.isFixedInSource());
    return matters && !account.interceptsSelfCalls(site)
        ? site.selfCallers().stream().map(caller -> caller + " calls " + site.id()).toList()
        : List.of();
  }

  /**
   * A protection's or an annotation's are named one by one. What a pattern has attached gets one
   * line.
   */
  List<Finding> check(MethodSite site, Chain chain) {
    List<String> calls = findCalls(site, chain, account);
    if (calls.isEmpty()) {
      return List.of();
    }
    boolean named =
        chain.layers().stream()
            .anyMatch(
                layer ->
                    layer.type().isProtection()
                        || ((layer.placedBy() == Scope.METHOD || layer.placedBy() == Scope.CLASS)
                            && !layer.type().isFixedInSource()));
    if (named) {
      return calls.stream()
          .map(call -> new Finding(Severity.WARNING, Topic.REACH, call, BYPASS, remedy(site)))
          .toList();
    }
    return findPattern(site).stream()
        .flatMap(
            pattern ->
                calls.stream()
                    .map(
                        call ->
                            new Finding(
                                Severity.WARNING,
                                Topic.SELF_CALL,
                                call,
                                " on 'this', which does not meet what "
                                    + Names.quote(pattern.text())
                                    + " attaches.",
                                "'reach' in /actuator/decorators lists all such calls.")))
        .toList();
  }

  private String remedy(MethodSite site) {
    ClassScan scan = site.beanScan();
    if (scan == null) {
      return "Move it to another object.";
    }
    if (account.reachOf(site).isRequestsOnly()) {
      return "Move it to another bean, or set garnish.weaving=true.";
    }
    return "Call it through an injected @Lazy reference, or move it to another bean"
        + (scan.isInterfaceProxy() ? "." : ", or set garnish.weaving=true.");
  }

  private Optional<Selector> findPattern(MethodSite site) {
    return Stream.concat(
            settings.rules().stream()
                .filter(rule -> !rule.attached().isEmpty())
                .flatMap(rule -> rule.selectors().stream()),
            overrides.stream()
                .filter(LiveOverride::attaches)
                .flatMap(override -> Stream.ofNullable(override.selector())))
        .filter(selector -> selector.matches(site.subject()))
        .findFirst();
  }
}
