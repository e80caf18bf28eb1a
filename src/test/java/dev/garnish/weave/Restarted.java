package dev.garnish.weave;

import dev.garnish.testing.Wrap;
import java.util.function.Supplier;

/** Loaded anew for one context, as devtools loads an application's classes. */
public class Restarted implements Supplier<String> {
  @Override
  @Wrap
  public String get() {
    return shared();
  }

  @Wrap
  static String shared() {
    return "";
  }
}
