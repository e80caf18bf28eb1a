package dev.garnish.builtin.login;

import java.security.Principal;
import org.jspecify.annotations.Nullable;

/**
 * Says who is calling on this thread. Declare a bean of this type if your application knows that by
 * other means than Spring Security or the servlet request.
 */
public interface Callers {

  /** Null if nobody is logged in. The name must be unique to the user: caches are keyed by it. */
  @Nullable Principal current();

  /** Whether the caller, just returned by {@link #current}, has the role. */
  boolean hasRole(Principal caller, String role);
}
