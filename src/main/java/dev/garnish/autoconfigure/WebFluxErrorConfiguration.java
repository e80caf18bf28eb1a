package dev.garnish.autoconfigure;

import dev.garnish.web.WebFluxRefusals;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Error replies in a WebFlux application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
final class WebFluxErrorConfiguration {
  @Bean
  WebFluxRefusals garnishWebFluxRefusals() {
    return new WebFluxRefusals();
  }
}
