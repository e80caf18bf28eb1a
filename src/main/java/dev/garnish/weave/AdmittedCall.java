package dev.garnish.weave;

import org.jspecify.annotations.Nullable;

/**
 * The innermost call on this thread that has met its layers and is on its way into, or in, the
 * method's own code.
 */
final class AdmittedCall {
  private static final ThreadLocal<AdmittedCall> CURRENT =
      ThreadLocal.withInitial(AdmittedCall::new);

  /** The level until the call has entered the method's own code. */
  private static final int UNUSED = -1;

  private @Nullable Object key;
  private @Nullable Object self;
  private int level;

  /** What leads into the method's own code. */
  interface Code {
    @Nullable Object invoke(@Nullable Object self, @Nullable Object[] arguments) throws Throwable;
  }

  static @Nullable Object run(
      Object key, @Nullable Object self, Code code, @Nullable Object[] arguments) throws Throwable {
    AdmittedCall admitted = CURRENT.get();
    Object outerKey = admitted.key;
    Object outerSelf = admitted.self;
    int outerLevel = admitted.level;
    admitted.key = key;
    admitted.self = self;
    admitted.level = UNUSED;
    try {
      return code.invoke(self, arguments);
    } finally {
      admitted.key = outerKey;
      admitted.self = outerSelf;
      admitted.level = outerLevel;
    }
  }

  /**
   * Whether this entry belongs to that call: as its start, or as an override's call to {@code
   * super}. Recursion does not.
   */
  @SuppressWarnings("ReferenceEquality")
  static boolean admits(WovenSite site, @Nullable Object self) {
    AdmittedCall admitted = CURRENT.get();
    if (admitted.key != site.key() || admitted.self != self) {
      return false;
    }
    if (admitted.level == UNUSED) {
      admitted.level = site.level();
      return true;
    }
    return site.level() > admitted.level
        || (site.relay() != null && isCalledBy(site.relay(), site));
  }

  private static boolean isCalledBy(String relay, WovenSite site) {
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
        .filter(caller -> caller.startsWith(relay))
        .isPresent();
  }
}
