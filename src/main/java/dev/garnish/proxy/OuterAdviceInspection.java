package dev.garnish.proxy;

import dev.garnish.call.Chain;
import dev.garnish.engine.Inspection;
import dev.garnish.engine.MethodSite;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotations;

/** Warns of a protection beneath advice that Spring always puts outermost, and that defeats it. */
public final class OuterAdviceInspection implements Inspection {
  private static final Map<String, String> EFFECTS =
      new TreeMap<>(
          Map.of(
              "org.springframework.scheduling.annotation.Async",
              "@Async, on another thread: the caller's login is not there, and the caller may never"
                  + " hear of a refusal",
              "org.springframework.resilience.annotation.Retryable",
              "@Retryable, which retries a refusal"));

  @Override
  public List<String> of(MethodSite site, Chain chain) {
    Class<?> type = site.beanClass();
    List<String> warnings = new ArrayList<>();
    for (Chain.Link link : chain.links()) {
      if (type != null && link.resolved().type().isProtection() && link.resolved().enabled()) {
        EFFECTS.forEach(
            (annotation, effect) -> {
              if (Stream.<AnnotatedElement>of(site.method(), type)
                  .anyMatch(
                      element ->
                          MergedAnnotations.from(
                                  element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                              .isPresent(annotation))) {
                warnings.add(
                    "%s runs inside %s. Put the protection on the method that calls this one."
                        .formatted(link.built(), effect));
              }
            });
      }
    }
    return warnings;
  }
}
