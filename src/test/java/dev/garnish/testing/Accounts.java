package dev.garnish.testing;

import java.util.Locale;
import java.util.function.Supplier;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.web.SecurityFilterChain;

/** HTTP Basic for 'user', 'other' and 'admin', each with its name as password. Forbids nothing. */
public class Accounts {

  @Bean
  UserDetailsService users() {
    return name ->
        User.withUsername(name).password(name).roles(name.toUpperCase(Locale.ROOT)).build();
  }

  @Bean
  @SuppressWarnings("deprecation")
  PasswordEncoder unhashed() {
    return NoOpPasswordEncoder.getInstance();
  }

  @Bean
  @ConditionalOnMissingBean
  SecurityFilterChain filters(HttpSecurity http) throws Exception {
    return http.httpBasic(Customizer.withDefaults()).csrf(csrf -> csrf.disable()).build();
  }

  /** Runs code on this thread as that user. */
  public static <T> T as(String name, Supplier<T> code) {
    SecurityContextHolder.getContext()
        .setAuthentication(
            new TestingAuthenticationToken(name, "", "ROLE_" + name.toUpperCase(Locale.ROOT)));
    try {
      return code.get();
    } finally {
      SecurityContextHolder.clearContext();
    }
  }
}
