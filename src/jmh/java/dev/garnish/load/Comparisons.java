package dev.garnish.load;

import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

/** What start-up is compared with: Micrometer's aspect, in place of the starter. */
@Configuration(proxyBeanMethods = false)
@Profile("aspect")
class Comparisons {
  @Bean
  TimedAspect timed(MeterRegistry meters) {
    return new TimedAspect(meters);
  }
}
