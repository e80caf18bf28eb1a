package dev.garnish.weave;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Retention;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.implementation.bytecode.assign.Assigner;
import org.jspecify.annotations.Nullable;

/** The code that Byte Buddy copies into a woven method. {@link Woven} shows what comes of it. */
final class EntryAdvice {
  private EntryAdvice() {}

  /** Stands for the method's number. */
  @Retention(RUNTIME)
  @interface Id {}

  @Advice.OnMethodEnter(skipOn = Advice.OnNonDefaultValue.class)
  static @Nullable Object enter(
      @Id int id,
      @Advice.This(optional = true) Object self,
      @Advice.AllArguments Object[] arguments)
      throws Throwable {
    Object claim = Woven.claim(id, self);
    return claim == null ? null : Woven.run(claim, self, arguments);
  }

  @Advice.OnMethodExit
  @SuppressWarnings("UnusedVariable") // Assigning it sets what the method returns.
  static void exit(
      @Advice.Enter @Nullable Object answer,
      @Advice.Return(readOnly = false, typing = Assigner.Typing.DYNAMIC) @Nullable Object result) {
    if (answer != null) {
      result = Woven.result(answer);
    }
  }
}
