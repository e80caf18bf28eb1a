package dev.garnish.builtin.resilience;

import dev.garnish.CallRefusedException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;
import org.springframework.web.ErrorResponse;

/** Tells a fault, which is worth working around, from a "no" that has to stand. */
public final class Failures {
  private static final Set<String> DENIALS =
      Set.of(
          "org.springframework.security.access.AccessDeniedException",
          "org.springframework.security.core.AuthenticationException");
  private static final boolean WEB =
      ClassUtils.isPresent(
          "org.springframework.web.ErrorResponse", Failures.class.getClassLoader());
  private static final int MAX_CAUSES = 20;

  private Failures() {}

  /**
   * False for a cancellation, and for a refusal by a protection or by Spring Security, however it
   * is wrapped.
   */
  public static boolean isFault(Throwable failure) {
    if (failure instanceof CancellationException) {
      return false;
    }
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .noneMatch(Failures::isVerdict);
  }

  private static boolean isVerdict(Throwable failure) {
    if (failure instanceof CallRefusedException refusal) {
      return !refusal.isByLimit();
    }
    for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
      if (DENIALS.contains(type.getName())) {
        return true;
      }
    }
    return failure instanceof InterruptedException || (WEB && Web.isDenial(failure));
  }

  /** Settings can name any class, which the compiler would not allow. */
  public static List<Class<?>> types(String option, Class<?>[] given) {
    for (Class<?> type : given) {
      if (!Throwable.class.isAssignableFrom(type)) {
        throw new IllegalArgumentException(
            option + ": " + type.getName() + " is not an exception.");
      }
    }
    return List.of(given);
  }

  public static boolean isAny(List<Class<?>> types, Throwable failure) {
    return types.stream().anyMatch(type -> type.isInstance(failure));
  }

  /** Loaded only with Spring Web. */
  private static final class Web {
    static boolean isDenial(Throwable failure) {
      return failure instanceof ErrorResponse answer
          && Set.of(401, 403).contains(answer.getStatusCode().value());
    }
  }
}
