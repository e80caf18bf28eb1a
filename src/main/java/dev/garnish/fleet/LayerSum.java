package dev.garnish.fleet;

import java.util.List;
import java.util.Map;

/**
 * One layer across the instances that have it on.
 *
 * @param totals the sum of each number that it reports
 * @param values for each other thing that it reports, how many instances give each value
 * @param instances what each instance reports, by its id; empty unless the method was asked for
 */
public record LayerSum(
    String method,
    List<String> parameters,
    String decorator,
    Map<String, Number> totals,
    Map<String, Map<String, Integer>> values,
    Map<String, Map<String, Object>> instances) {}
