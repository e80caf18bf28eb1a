package dev.garnish.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Asserts how a call is refused. */
public final class Refused {
  private Refused() {}

  /** Also that no interrupt is left on the thread. */
  public static void assertRefused(int status, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            CallRefusedException.class, refusal -> assertThat(refusal.status()).isEqualTo(status));
    assertThat(Thread.interrupted()).isFalse();
  }
}
