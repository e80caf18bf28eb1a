package dev.garnish.load;

import dev.garnish.annotation.Timing;
import io.micrometer.core.aop.TimedAspect;
import io.micrometer.core.instrument.MeterRegistry;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.context.annotation.Role;

/** What start-up is compared with. Each stands in for the starter, under a profile. */
@Configuration(proxyBeanMethods = false)
class Comparisons {

  /** The least that anything built on Spring AOP pays: a proxy that does nothing. */
  @Bean
  @Profile("proxies")
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static Advisor emptyInterceptor() {
    return new DefaultPointcutAdvisor(
        AnnotationMatchingPointcut.forMethodAnnotation(Timing.class),
        (MethodInterceptor) MethodInvocation::proceed);
  }

  @Configuration(proxyBeanMethods = false)
  @Profile("aspect")
  static class Micrometer {
    @Bean
    TimedAspect timed(MeterRegistry meters) {
      return new TimedAspect(meters);
    }
  }
}
