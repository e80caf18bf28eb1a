package dev.garnish.context;

import org.jspecify.annotations.Nullable;

/** Code that belongs to a call. */
@FunctionalInterface
public interface Work {
  @Nullable Object run() throws Throwable;
}
