package dev.garnish.builtin.login;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import java.security.Principal;

/** A {@link Callers} that decides for a whole login check, and not role by role. */
interface AccessRules {
  Access accessFor(String[] roles, DecoratedMethod method);

  /** One login check's decision. */
  interface Access {
    boolean allows(Principal caller, Call call);

    /** Hears of each refusal, a stranger's too. */
    default void refused(Call call) {}
  }
}
