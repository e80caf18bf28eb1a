package dev.garnish.proxy;

import java.util.Objects;
import org.springframework.util.ClassUtils;

/** Recognises Mockito's objects, where a test has it. */
final class Mocks {
  private static final String MOCKITO = "org.mockito.Mockito";
  private static final boolean PRESENT = ClassUtils.isPresent(MOCKITO, null);

  private Mocks() {}

  /** A mock stands in for the whole bean, decorators included. */
  static boolean isStandIn(Object bean) {
    return ask(bean, "isMock") && !isSpy(bean);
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
