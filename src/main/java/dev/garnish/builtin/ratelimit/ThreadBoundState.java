package dev.garnish.builtin.ratelimit;

import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Says whether this thread holds what cannot move to another: a servlet request's session and
 * filters, or a transaction.
 */
final class ThreadBoundState {
  private static final boolean WEB =
      isThere("org.springframework.web.context.request.RequestContextHolder");
  private static final boolean TRANSACTIONS =
      isThere("org.springframework.transaction.support.TransactionSynchronizationManager");

  private ThreadBoundState() {}

  private static boolean isThere(String className) {
    return ClassUtils.isPresent(className, ThreadBoundState.class.getClassLoader());
  }

  /** A request's copy, which a later attempt or subscription has, binds nothing. */
  static boolean isPresent() {
    return (WEB
            && RequestContextHolder.getRequestAttributes()
                instanceof ServletRequestAttributes request
            && request.getClass() == ServletRequestAttributes.class)
        || (TRANSACTIONS && !TransactionSynchronizationManager.getResourceMap().isEmpty());
  }
}
