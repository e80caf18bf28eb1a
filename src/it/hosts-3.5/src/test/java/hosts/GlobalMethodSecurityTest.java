package hosts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.security.config.annotation.method.configuration.EnableGlobalMethodSecurity;

/** The older way to enable method checks, whose advisor comes last. */
class GlobalMethodSecurityTest {
  @SuppressWarnings("deprecation")
  @EnableGlobalMethodSecurity(prePostEnabled = true)
  static class Older {}

  @Test
  void aCheckInsideACacheStopsStartUp() {
    assertThat(Host.plain(SpringSecurityTest.Profiles.class, Older.class).failure())
        .contains("Profiles#theirs: @Memoize cannot run", "Use @EnableMethodSecurity");
  }
}
