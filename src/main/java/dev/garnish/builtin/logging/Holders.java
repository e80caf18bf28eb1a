package dev.garnish.builtin.logging;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.util.ClassUtils;

/** Opens the objects whose only interest is the one value they hold. */
final class Holders {
  private static final boolean WEB =
      ClassUtils.isPresent("org.springframework.http.HttpEntity", Holders.class.getClassLoader());

  private Holders() {}

  static boolean isHttpEntity(Class<?> type) {
    return WEB && HttpEntity.class.isAssignableFrom(type);
  }

  /** An HTTP entity's headers are left out. */
  static @Nullable Object content(Object holder) {
    if (holder instanceof Optional<?> optional) {
      return optional.orElse(null);
    }
    return holder instanceof AtomicReference<?> reference
        ? reference.get()
        : ((HttpEntity<?>) holder).getBody();
  }
}
