package hosts;

import static hosts.SideBySide.admitted;
import static hosts.SideBySide.user;
import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.annotation.LoginCheck;
import org.junit.jupiter.api.Test;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;

/** Multi-factor login and retries came with Spring Security 7 and Spring 7. */
class Spring7Test {
  @EnableMethodSecurity
  @EnableMultiFactorAuthentication(authorities = {"FACTOR_PASSWORD", "FACTOR_OTT"})
  static class TwoFactors {}

  @Test
  void oneFactorOfTwoIsNotEnough() {
    try (Host host =
        Host.web(SideBySide.class, TwoFactors.class).using(Host.Feature.SECURITY).start()) {
      assertThat(admitted(host, user("ROLE_ADMIN", "FACTOR_PASSWORD"))).isEmpty();
      assertThat(admitted(host, user("FACTOR_PASSWORD", "FACTOR_OTT"))).isEqualTo("login");
      assertThat(admitted(host, user("ROLE_ADMIN", "FACTOR_PASSWORD", "FACTOR_OTT")))
          .isEqualTo("login role");
    }
  }

  public static class Stubborn {
    @Retryable
    @LoginCheck
    public void run() {}
  }

  @Test
  void aProtectionInsideRetryableIsWarnedOf() {
    try (Host host = Host.plain(Stubborn.class).start()) {
      assertThat(host.warnings())
          .singleElement()
          .asString()
          .contains("Stubborn#run: @LoginCheck runs inside @Retryable");
    }
  }
}
