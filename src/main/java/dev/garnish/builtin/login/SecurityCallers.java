package dev.garnish.builtin.login;

import java.security.Principal;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Asks Spring Security, and the servlet request where Spring Security knows of nobody. */
public final class SecurityCallers implements Callers {
  private final SecurityContextHolderStrategy contexts;
  private final RoleHierarchy hierarchy;
  private final String rolePrefix;
  private final Callers fallback = new ServletCallers();

  public SecurityCallers(
      SecurityContextHolderStrategy contexts, RoleHierarchy hierarchy, String rolePrefix) {
    this.contexts = contexts;
    this.hierarchy = hierarchy;
    this.rolePrefix = rolePrefix;
  }

  @Override
  public @Nullable Principal current() {
    Authentication caller = contexts.getContext().getAuthentication();
    if (caller == null) {
      return fallback.current();
    }
    return caller.isAuthenticated() && !(caller instanceof AnonymousAuthenticationToken)
        ? caller
        : null;
  }

  @Override
  public boolean hasRole(Principal caller, String role) {
    if (!(caller instanceof Authentication authentication)) {
      return fallback.hasRole(caller, role);
    }
    String wanted = role.startsWith(rolePrefix) ? role : rolePrefix + role;
    for (GrantedAuthority granted :
        hierarchy.getReachableGrantedAuthorities(authentication.getAuthorities())) {
      if (wanted.equals(granted.getAuthority())) {
        return true;
      }
    }
    return false;
  }
}
