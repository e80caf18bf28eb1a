package dev.garnish.settings.file;

import dev.garnish.settings.Selector;
import java.util.List;

/**
 * What is known of a rule before any decorator exists, which is when beans get their proxies.
 *
 * @param intervenes whether it may attach a protection or a behaviour, and not only observers
 */
public record RuleOutline(List<Selector> selectors, boolean intervenes) {}
