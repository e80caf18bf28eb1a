package hosts;

import static hosts.SideBySide.admitted;
import static hosts.SideBySide.as;
import static hosts.SideBySide.user;
import static org.assertj.core.api.Assertions.assertThat;

import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.context.event.EventListener;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.authorization.SpringAuthorizationEventPublisher;
import org.springframework.security.authorization.event.AuthorizationDeniedEvent;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;

/** The login check and the cache beside Spring Security's method checks. */
class SpringSecurityTest {
  @EnableMethodSecurity
  static class Usual {}

  static class Hierarchy {
    @Bean
    static RoleHierarchy hierarchy() {
      return RoleHierarchyImpl.fromHierarchy("ROLE_OWNER > ROLE_ADMIN");
    }
  }

  static class Prefix {
    @Bean
    static GrantedAuthorityDefaults prefix() {
      return new GrantedAuthorityDefaults("GROUP_");
    }
  }

  static class OwnHandler {
    @Bean
    @SuppressWarnings("deprecation")
    static MethodSecurityExpressionHandler handler() {
      DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
      handler.setDefaultRolePrefix("GROUP_");
      return handler;
    }
  }

  static Stream<Arguments> setUps() {
    return Stream.of(
        Arguments.of(Object.class, "ROLE_ADMIN"),
            Arguments.of(Hierarchy.class, "ROLE_ADMIN ROLE_OWNER"),
        Arguments.of(Prefix.class, "GROUP_ADMIN"), Arguments.of(OwnHandler.class, "GROUP_ADMIN"));
  }

  @ParameterizedTest
  @MethodSource("setUps")
  void theLoginCheckDecidesAsPreAuthorizeDoes(Class<?> setUp, String admins) {
    try (Host host = Host.plain(SideBySide.class, Usual.class, setUp).start()) {
      assertThat(admitted(host, null)).isEmpty();
      assertThat(
              admitted(
                  host,
                  new AnonymousAuthenticationToken(
                      "key", "anonymous", AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"))))
          .isEmpty();
      assertThat(
              admitted(host, UsernamePasswordAuthenticationToken.unauthenticated("user", "guess")))
          .isEmpty();
      assertThat(admitted(host, new RememberMeAuthenticationToken("key", "user", List.of())))
          .isEqualTo("login");
      assertThat(Stream.of("ADMIN", "ROLE_admin", "ROLE_ADMIN", "ROLE_OWNER", "GROUP_ADMIN"))
          .filteredOn(authority -> admitted(host, user(authority)).equals("login role"))
          .containsExactly(admins.split(" "));
    }
  }

  static class NoneOnLeave {
    @Bean
    @Primary
    static ObjectPostProcessor<AuthorizationManager<MethodInvocation>> noneOnLeave() {
      return new ObjectPostProcessor<>() {
        @Override
        @SuppressWarnings("unchecked")
        public <O extends AuthorizationManager<MethodInvocation>> O postProcess(O manager) {
          return (O)
              AuthorizationManagers.allOf(
                  manager,
                  AuthorizationManagers.<MethodInvocation>not(
                      AuthorityAuthorizationManager.hasAuthority("ON_LEAVE")));
        }
      };
    }
  }

  @Test
  void aConditionThatTheApplicationAddsToEveryCheckHoldsForOursToo() {
    try (Host host = Host.plain(SideBySide.class, Usual.class, NoneOnLeave.class).start()) {
      assertThat(admitted(host, user("ROLE_ADMIN"))).isEqualTo("login role");
      assertThat(admitted(host, user("ROLE_ADMIN", "ON_LEAVE"))).isEmpty();
    }
  }

  static class Denials {
    final List<String> heard = new CopyOnWriteArrayList<>();

    @Bean
    static AuthorizationEventPublisher publisher(ApplicationEventPublisher events) {
      return new SpringAuthorizationEventPublisher(events);
    }

    @EventListener
    void hear(AuthorizationDeniedEvent<?> event) {
      heard.add(
          event.getAuthentication().get().getName()
              + " "
              + ((MethodInvocation) event.getObject()).getMethod().getName());
    }
  }

  @Test
  void aRefusalIsPublishedAsSpringSecuritysAre() {
    try (Host host = Host.plain(SideBySide.class, Usual.class, Denials.class).start()) {
      admitted(host, user("ROLE_USER"));

      assertThat(host.bean(Denials.class).heard)
          .containsExactly("user ourRoles", "user theirRoles");
    }
  }

  public static class Profiles {
    private int computed;

    @LoginCheck
    @Memoize
    public int ours() {
      return ++computed;
    }

    @PreAuthorize("isAuthenticated()")
    @Memoize
    public int theirs() {
      return ++computed;
    }
  }

  private static Authentication token(String issuer, String subject) {
    return new JwtAuthenticationToken(
        Jwt.withTokenValue(UUID.randomUUID().toString())
            .header("alg", "none")
            .issuer(issuer)
            .subject(subject)
            .build(),
        List.of());
  }

  @Test
  void aCheckedMethodsResultsAreKeptApartByUserAndIssuer() {
    try (Host host = Host.plain(Profiles.class, Usual.class).start()) {
      Profiles profiles = host.bean(Profiles.class);
      List<Authentication> callers =
          List.of(
              token("urn:a", "1"), token("urn:b", "1"), token("urn:a", "2"), token("urn:a", "1"));

      assertThat(callers).map(caller -> as(caller, profiles::ours)).containsExactly(1, 2, 3, 1);
      assertThat(callers).map(caller -> as(caller, profiles::theirs)).containsExactly(4, 5, 6, 4);
    }
  }

  public static class Filtered {
    @PostFilter("filterObject == authentication.name")
    @Memoize
    public List<String> names() {
      return new ArrayList<>();
    }
  }

  @Test
  void aCacheThatWouldDefeatACheckStopsStartUp() {
    assertThat(Host.plain(Profiles.class, Usual.class).with("garnish.order=0").failure())
        .contains("Profiles#theirs: @Memoize cannot run", "inside the cache");
    assertThat(Host.plain(Filtered.class, Usual.class).failure())
        .contains("Filtered#names: @Memoize cannot run", "@PostFilter");
  }
}
