package dev.garnish.autoconfigure;

import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.Fallback;
import dev.garnish.annotation.resilience.Retry;
import dev.garnish.annotation.resilience.Timeout;
import dev.garnish.call.Chain;
import dev.garnish.engine.Inspection;
import dev.garnish.engine.MethodSite;
import dev.garnish.scan.ClassScan;
import dev.garnish.settings.ResolvedLayer;
import dev.garnish.settings.Scope;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotations;

/** Warns of retries, fallbacks and limits that together do less than they seem to. */
final class StackingInspection implements Inspection {
  private static final Set<Class<?>> SEE_FAILURES =
      Set.of(Retry.class, CircuitBreaker.class, Timeout.class);

  @Override
  public List<String> of(MethodSite site, Chain chain) {
    List<ResolvedLayer> on = chain.layers().stream().filter(ResolvedLayer::enabled).toList();
    List<String> warnings = new ArrayList<>();
    if (on.stream()
        .anyMatch(
            layer ->
                layer.type().annotation() == Fallback.class && layer.placedBy() == Scope.METHOD)) {
      on.stream()
          .filter(
              layer ->
                  layer.placedBy() == Scope.CLASS
                      && SEE_FAILURES.contains(layer.type().annotation()))
          .forEach(
              layer ->
                  warnings.add(
                      "%s: its class's %s runs outside its @Fallback, so %s. Write %2$s on the method too, below @Fallback."
                          .formatted(
                              site.id(),
                              layer.type(),
                              layer.type().annotation() == Timeout.class
                                  ? "a timeout gets no fallback"
                                  : "it never sees a failure")));
    }
    ClassScan scan = site.beanScan();
    if (scan != null
        && scan.isWoven()
        && on.stream()
            .anyMatch(
                layer ->
                    layer.type().annotation() == Retry.class
                        || layer.type().annotation() == Timeout.class)
        && isTransactional(site, scan)) {
      site.selfCallers()
          .forEach(
              caller ->
                  warnings.add(
                      "%s calls %s on 'this'. Its decorators run for that call, but its @Transactional does not, so a failed or timed-out attempt is not rolled back by itself. Move it to another bean."
                          .formatted(caller, site.id())));
    }
    return warnings;
  }

  private static boolean isTransactional(MethodSite site, ClassScan scan) {
    return Stream.<AnnotatedElement>of(site.method(), scan.objectClass())
        .flatMap(
            element ->
                MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                    .stream())
        .anyMatch(annotation -> annotation.getType().getSimpleName().equals("Transactional"));
  }
}
