package dev.garnish.builtin.memoize;

import dev.garnish.DecoratedMethod;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds Spring Security's method checks among the application's advisors, without needing its
 * classes.
 */
public final class MethodSecurity {
  private static final String PACKAGE = "org.springframework.security.";

  private final Supplier<List<PointcutAdvisor>> checks;
  private final int garnishOrder;

  public MethodSecurity(ObjectProvider<PointcutAdvisor> advisors, int garnishOrder) {
    this.checks =
        SingletonSupplier.of(() -> advisors.stream().filter(MethodSecurity::isCheck).toList());
    this.garnishOrder = garnishOrder;
  }

  private static boolean isCheck(PointcutAdvisor advisor) {
    Object check = advisor instanceof DefaultPointcutAdvisor ? advisor.getAdvice() : advisor;
    return Stream.<Class<?>>iterate(check.getClass(), Objects::nonNull, Class::getSuperclass)
        .anyMatch(type -> type.getName().startsWith(PACKAGE));
  }

  /**
   * Whether any check applies to the method. Throws if a cached result would get past one, or be
   * changed by one.
   */
  boolean guards(DecoratedMethod method) {
    List<PointcutAdvisor> applying =
        checks.get().stream()
            .filter(
                check ->
                    check.getPointcut().getClassFilter().matches(method.type())
                        && check
                            .getPointcut()
                            .getMethodMatcher()
                            .matches(method.method(), method.type()))
            .toList();
    if (applying.stream()
        .anyMatch(
            check -> !(check instanceof Ordered ordered) || ordered.getOrder() >= garnishOrder)) {
      throw new IllegalArgumentException(
          "Spring Security checks this method inside the cache, so a cached result would skip the check. Use @EnableMethodSecurity, and keep garnish.order (%d) above its advisors' order."
              .formatted(garnishOrder));
    }
    // An array is filtered into a new one.
    if (!applying.isEmpty()
        && !method.method().getReturnType().isArray()
        && Stream.<AnnotatedElement>of(method.method(), method.type())
            .anyMatch(
                element ->
                    MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                        .isPresent(PACKAGE + "access.prepost.PostFilter"))) {
      throw new IllegalArgumentException(
          "@PostFilter removes items from the very collection that is cached. Memoize a method of"
              + " another bean, and filter a copy of its result here.");
    }
    return !applying.isEmpty();
  }
}
