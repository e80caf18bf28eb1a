package dev.garnish.beans;

import dev.garnish.engine.Reach;
import dev.garnish.engine.ReachStatus;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Recognises Mockito's objects, where a test has it. */
final class Mocks {
  private static final String MOCKITO = "org.mockito.Mockito";
  private static final boolean PRESENT = ClassUtils.isPresent(MOCKITO, null);

  /** Nothing is amiss with a bean that a test has replaced. */
  static final Reach REPLACED = new Reach(ReachStatus.EXPECTED, "a test's mock stands in for it");

  private Mocks() {}

  /** A mock stands in for the whole bean, decorators included. */
  static boolean isStandIn(Object bean) {
    return ask(bean, "isMock") && !isSpy(bean);
  }

  /** A spy reaches its real method by calling it once more. Null for any other object. */
  static @Nullable String relayOf(Object bean) {
    return isSpy(bean) ? "org.mockito." : null;
  }

  static boolean isSpy(Object bean) {
    return ask(bean, "isSpy");
  }

  private static boolean ask(Object bean, String question) {
    try {
      Object details =
          PRESENT
              ? ClassUtils.forName(MOCKITO, null)
                  .getMethod("mockingDetails", Object.class)
                  .invoke(null, bean)
              : null;
      return details != null
          && Objects.equals(details.getClass().getMethod(question).invoke(details), true);
    } catch (ReflectiveOperationException | LinkageError e) {
      return false;
    }
  }
}
