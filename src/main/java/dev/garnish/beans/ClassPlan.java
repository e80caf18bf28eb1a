package dev.garnish.beans;

import dev.garnish.scan.ClassScan;
import java.util.function.Supplier;

/**
 * What {@link InterceptionPolicy} has decided for a class.
 *
 * @param wanted whether it is decorated, a controller, or named by a pattern
 * @param obstacle why it gets no proxy, with the remedy; empty if it needs none
 */
record ClassPlan(ClassScan scan, Way way, boolean wanted, Supplier<String> obstacle) {
  ClassPlan(ClassScan scan, Way way, boolean wanted) {
    this(scan, way, wanted, () -> "");
  }
}
