package dev.garnish.autoconfigure;

import dev.garnish.builtin.login.Callers;
import dev.garnish.builtin.login.SecurityCallers;
import dev.garnish.builtin.login.ServletCallers;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.ClassUtils;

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
    private static final String DEFAULTS =
        "org.springframework.security.config.core.GrantedAuthorityDefaults";

    @Bean
    @ConditionalOnMissingBean
    Callers garnishSecurityCallers(
        ObjectProvider<SecurityContextHolderStrategy> contexts,
        ObjectProvider<RoleHierarchy> hierarchy,
        BeanFactory beans) {
      GrantedAuthorityDefaults defaults =
          ClassUtils.isPresent(DEFAULTS, null)
              ? beans.getBeanProvider(GrantedAuthorityDefaults.class).getIfUnique()
              : null;
      return new SecurityCallers(
          contexts.getIfUnique(SecurityContextHolder::getContextHolderStrategy),
          hierarchy.getIfUnique(() -> authorities -> authorities),
          defaults == null ? "ROLE_" : defaults.getRolePrefix());
    }
  }
}
