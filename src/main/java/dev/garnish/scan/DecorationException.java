package dev.garnish.scan;

import java.util.Collection;

/** Decorators that cannot run. Each line names a method, the cause and the remedy. */
public final class DecorationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DecorationException(Collection<String> problems) {
    super(String.join("\n", problems));
  }

  public DecorationException(String problem, Throwable cause) {
    super(problem, cause);
  }

  public static void throwIfAny(Collection<String> problems) {
    if (!problems.isEmpty()) {
      throw new DecorationException(problems);
    }
  }
}
