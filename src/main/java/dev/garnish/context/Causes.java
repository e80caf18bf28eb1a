package dev.garnish.context;

import java.util.Objects;
import java.util.stream.Stream;

/** Walks the causes of a failure. */
public final class Causes {
  /** Causes can form a ring. */
  private static final int MOST = 20;

  private Causes() {}

  /** The failure, then its causes. */
  public static Stream<Throwable> of(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MOST);
  }

  /** The last cause, or else the failure itself. */
  public static Throwable root(Throwable failure) {
    return of(failure).reduce(failure, (outer, inner) -> inner);
  }
}
