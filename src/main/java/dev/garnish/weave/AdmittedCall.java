package dev.garnish.weave;

import dev.garnish.result.Results;
import org.jspecify.annotations.Nullable;

/**
 * The innermost call on this thread that has met its layers and is on its way into, or in, the
 * method's own code.
 */
final class AdmittedCall {
  private static final ThreadLocal<AdmittedCall> CURRENT =
      ThreadLocal.withInitial(AdmittedCall::new);

  /** The level of a pass that no entry has used yet. */
  private static final int UNUSED = -1;

  private @Nullable Object key;
  private @Nullable Object self;
  private int level;

  static @Nullable Object with(Object key, @Nullable Object self, Results.Work call)
      throws Throwable {
    AdmittedCall pass = CURRENT.get();
    Object outerKey = pass.key;
    Object outerSelf = pass.self;
    int outerLevel = pass.level;
    pass.key = key;
    pass.self = self;
    pass.level = UNUSED;
    try {
      return call.run();
    } finally {
      pass.key = outerKey;
      pass.self = outerSelf;
      pass.level = outerLevel;
    }
  }

  /**
   * Whether this entry belongs to that call: as its start, or as an override's call to {@code
   * super}. Recursion does not.
   */
  @SuppressWarnings("ReferenceEquality")
  static boolean admits(WovenSite site, @Nullable Object self) {
    AdmittedCall pass = CURRENT.get();
    if (pass.key != site.key() || pass.self != self) {
      return false;
    }
    if (pass.level == UNUSED) {
      pass.level = site.level();
      return true;
    }
    return site.level() > pass.level || (site.spied() && isCalledByMockito(site));
  }

  /** A spy reaches its real method by calling it once more. */
  private static boolean isCalledByMockito(WovenSite site) {
    String owner = site.method().declaration().getDeclaringClass().getName();
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackWalker.StackFrame::getClassName)
                    .dropWhile(name -> !name.equals(owner))
                    .skip(1)
                    .filter(name -> !name.startsWith("java."))
                    .findFirst())
        .filter(caller -> caller.startsWith("org.mockito."))
        .isPresent();
  }
}
