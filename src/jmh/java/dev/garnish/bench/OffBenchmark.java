package dev.garnish.bench;

import dev.garnish.live.Overrides;
import dev.garnish.settings.StoredOverride;
import java.time.Instant;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;

/** Three decorators switched off, against the least that any Spring proxy costs. */
public class OffBenchmark extends Fixture {

  static class OneInterceptor {
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor advisor() {
      return new DefaultPointcutAdvisor(
          AnnotationMatchingPointcut.forMethodAnnotation(PassThrough.First.class),
          (MethodInterceptor) MethodInvocation::proceed);
    }
  }

  public static class Ours extends Side {
    PassThrough.Target bean;

    @Setup
    public void start() {
      bean = garnished(PassThrough.Target.class, PassThrough.class);
      for (String name : List.of("first", "second", "third")) {
        bean(Overrides.class)
            .set(new StoredOverride(name, "", "", "false", "", "benchmark", Instant.now(), null));
      }
      PassThrough.expectLayersOn(0, "three", this);
      expect(AopUtils.isAopProxy(bean) == (properties().length == 0), "a proxy, unless woven");
    }
  }

  public static class Theirs extends Side {
    PassThrough.Target bean;

    @Setup
    public void start() {
      bean = plain(PassThrough.Target.class, OneInterceptor.class);
      expect(((Advised) bean).getAdvisorCount() == 1, "one interceptor");
    }
  }

  @Benchmark
  public int garnish(Ours side) {
    return side.bean.three(argument);
  }

  @Benchmark
  public int peer(Theirs side) {
    return side.bean.three(argument);
  }
}
