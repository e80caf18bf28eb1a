package dev.garnish.engine;

import dev.garnish.scan.ClassScan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the engine asks of the way in. */
public interface Interception {
  /** Null if calls to objects of the class are not intercepted. */
  @Nullable ClassScan scanOf(Class<?> type);

  String whyNot(Class<?> type);

  List<String> warnings(Class<?> type);

  List<String> names(Class<?> type);

  default boolean proxies(Class<?> type) {
    return scanOf(type) != null;
  }
}
