package dev.garnish.demo.setup;

import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import org.springframework.boot.actuate.autoconfigure.security.servlet.EndpointRequest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.AccessDeniedHandler;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfException;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.savedrequest.NullRequestCache;

/**
 * Spring Security authenticates and lets the samples through, so it is the decorators that refuse.
 */
@Configuration(proxyBeanMethods = false)
class Security {

  /** The least cost, since each of the console's requests logs in, and no hash is ever stored. */
  @Bean
  PasswordEncoder encoder() {
    return new BCryptPasswordEncoder(4);
  }

  @Bean
  UserDetailsService accounts(Environment environment, PasswordEncoder encoder) {
    return new InMemoryUserDetailsManager(
        Preflight.ACCOUNTS.stream()
            .map(
                name ->
                    User.withUsername(name)
                        .password(encoder.encode(Preflight.password(name, environment)))
                        .roles(name.toUpperCase(Locale.ROOT))
                        .build())
            .toList());
  }

  @Bean
  SecurityFilterChain filters(HttpSecurity http, ObjectMapper json) throws Exception {
    AuthenticationEntryPoint challenge =
        (request, response, cause) -> {
          response.setHeader(
              HttpHeaders.WWW_AUTHENTICATE, "Basic realm=\"Garnish demo\", charset=\"UTF-8\"");
          answer(response, HttpStatus.UNAUTHORIZED, "Log in to do this.", json);
        };
    AccessDeniedHandler denial =
        (request, response, cause) ->
            answer(
                response,
                HttpStatus.FORBIDDEN,
                cause instanceof CsrfException
                    ? "A browser must send the CSRF token."
                    : "This is for 'admin' only.",
                json);
    return http.authorizeHttpRequests(
            requests ->
                requests
                    .requestMatchers(EndpointRequest.to("health", "routes", "prometheus"))
                    .permitAll()
                    .requestMatchers(EndpointRequest.toAnyEndpoint())
                    .hasRole("ADMIN")
                    .requestMatchers("/garnish/**")
                    .hasRole("ADMIN")
                    .anyRequest()
                    .permitAll())
        .httpBasic(basic -> basic.authenticationEntryPoint(challenge))
        .exceptionHandling(
            errors -> errors.authenticationEntryPoint(challenge).accessDeniedHandler(denial))
        .csrf(
            csrf ->
                csrf.csrfTokenRepository(new CookieCsrfTokenRepository())
                    .requireCsrfProtectionMatcher(Security::isBrowserWrite))
        .requestCache(cache -> cache.requestCache(new NullRequestCache()))
        .logout(logout -> logout.disable())
        .build();
  }

  /** Only a browser sends remembered credentials, and it names the origin of every write. */
  private static boolean isBrowserWrite(HttpServletRequest request) {
    return CsrfFilter.DEFAULT_CSRF_MATCHER.matches(request)
        && request.getHeader(HttpHeaders.ORIGIN) != null;
  }

  private static void answer(
      HttpServletResponse response, HttpStatus status, String detail, ObjectMapper json)
      throws IOException {
    response.setStatus(status.value());
    response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    json.writeValue(response.getOutputStream(), ProblemDetail.forStatusAndDetail(status, detail));
  }
}
