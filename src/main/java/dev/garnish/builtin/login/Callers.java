package dev.garnish.builtin.login;

import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Says who is calling on this thread. Declare a bean of this type if your application knows that by
 * other means than Spring Security or the servlet request.
 */
public interface Callers {

  /** Null if nobody is logged in. */
  @Nullable Principal current();

  /** Whether the caller, just returned by {@link #current}, has the role. */
  boolean hasRole(Principal caller, String role);

  /**
   * What caches keep callers apart by: equal for two calls only if they may share a result. By
   * default it is the name. Override it if two tenants can have users of one name.
   *
   * @since 0.2.0
   */
  default Object identity(Principal caller) {
    return StringUtils.hasLength(caller.getName()) ? caller.getName() : caller;
  }
}
