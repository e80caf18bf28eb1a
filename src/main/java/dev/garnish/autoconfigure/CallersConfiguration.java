package dev.garnish.autoconfigure;

import dev.garnish.builtin.login.Callers;
import dev.garnish.builtin.login.SecurityCallers;
import dev.garnish.builtin.login.ServletCallers;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Who is calling: Spring Security if it is there, else the servlet request. */
@Configuration(proxyBeanMethods = false)
final class CallersConfiguration {

  @Bean
  @ConditionalOnMissingBean
  Callers garnishServletCallers() {
    return new ServletCallers();
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.security.core.Authentication")
  static final class WithSpringSecurity {

    @Bean
    @ConditionalOnMissingBean
    Callers garnishSecurityCallers(ConfigurableListableBeanFactory beans) {
      return new SecurityCallers(beans);
    }
  }
}
