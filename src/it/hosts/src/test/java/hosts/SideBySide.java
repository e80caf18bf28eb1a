package hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.LoginCheck;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextHolder;

/** Each login check beside the annotation that it replaces. */
public class SideBySide {
  @LoginCheck
  public void ours() {}

  @PreAuthorize("isAuthenticated()")
  public void theirs() {}

  @LoginCheck(roles = {"ADMIN", "AUDITOR"})
  public void ourRoles() {}

  @PreAuthorize("hasAnyRole('ADMIN', 'AUDITOR')")
  public void theirRoles() {}

  static Authentication user(String... authorities) {
    return new TestingAuthenticationToken("user", "", authorities);
  }

  static <T> T as(Authentication caller, Supplier<T> code) {
    SecurityContextHolder.getContext().setAuthentication(caller);
    try {
      return code.get();
    } finally {
      SecurityContextHolder.clearContext();
    }
  }

  /** Asserts that both annotations decide alike, and returns "login", "role", both or neither. */
  static String admitted(Host host, Authentication caller) {
    SideBySide bean = host.bean(SideBySide.class);
    Function<Runnable, Boolean> passes =
        call ->
            as(
                caller,
                () -> {
                  try {
                    call.run();
                    return true;
                  } catch (CallRefusedException
                      | AccessDeniedException
                      | AuthenticationException e) {
                    return false;
                  }
                });
    boolean login = passes.apply(bean::ours);
    boolean role = passes.apply(bean::ourRoles);
    assertThat(List.of(login, role))
        .as("%s", caller)
        .containsExactly(passes.apply(bean::theirs), passes.apply(bean::theirRoles));
    return ((login ? "login " : "") + (role ? "role" : "")).strip();
  }
}
