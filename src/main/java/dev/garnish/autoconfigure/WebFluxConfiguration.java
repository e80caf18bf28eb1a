package dev.garnish.autoconfigure;

import dev.garnish.Decorator;
import dev.garnish.annotation.LoginCheck;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The built-in that cannot run in a WebFlux application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
final class WebFluxConfiguration {

  @Bean
  @ConditionalOnMissingBean(value = LoginCheck.class, parameterizedContainer = Decorator.class)
  Decorator<LoginCheck> garnishNoLoginCheck() {
    return (options, method) -> {
      throw new IllegalStateException(
          "on WebFlux the caller is not tied to the thread. Use Spring Security's reactive method"
              + " security.");
    };
  }
}
