package web;

import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.security.Principal;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class WebApplication {

  public static void main(String[] args) {
    SpringApplication.run(WebApplication.class, args);
  }

  @Route("/report")
  @LoginCheck(roles = "boss")
  @Timing
  String report() {
    return "report";
  }

  /** Stands in for the container's own login. */
  @Bean
  static Filter login() {
    return (request, response, chain) ->
        chain.doFilter(
            new HttpServletRequestWrapper((HttpServletRequest) request) {
              @Override
              public Principal getUserPrincipal() {
                return getParameter("user") == null ? null : () -> getParameter("user");
              }

              @Override
              public boolean isUserInRole(String role) {
                return role.equals(getParameter("user"));
              }
            },
            response);
  }
}
