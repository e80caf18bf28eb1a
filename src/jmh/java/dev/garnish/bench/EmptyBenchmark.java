package dev.garnish.bench;

import java.util.stream.Stream;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.springframework.aop.aspectj.AspectJPrecedenceInformation;
import org.springframework.aop.framework.Advised;

/** The machinery alone: three layers that only proceed. */
public class EmptyBenchmark extends Fixture {
  private static final String ANNOTATED = "@annotation(dev.garnish.bench.PassThrough.";

  @Aspect
  static class FirstAspect {
    @Around("@annotation(options)")
    Object around(ProceedingJoinPoint call, PassThrough.First options) throws Throwable {
      return call.proceed();
    }
  }

  @Aspect
  static class SecondAspect {
    @Around("@annotation(options)")
    Object around(ProceedingJoinPoint call, PassThrough.Second options) throws Throwable {
      return call.proceed();
    }
  }

  @Aspect
  static class ThirdAspect {
    @Around("@annotation(options)")
    Object around(ProceedingJoinPoint call, PassThrough.Third options) throws Throwable {
      return call.proceed();
    }
  }

  @Aspect
  static class UnboundAspects {
    @Around(ANNOTATED + "First)")
    Object first(ProceedingJoinPoint call) throws Throwable {
      return call.proceed();
    }

    @Around(ANNOTATED + "Second)")
    Object second(ProceedingJoinPoint call) throws Throwable {
      return call.proceed();
    }

    @Around(ANNOTATED + "Third)")
    Object third(ProceedingJoinPoint call) throws Throwable {
      return call.proceed();
    }
  }

  private static PassThrough.Target withThreeAspects(PassThrough.Target bean) {
    Side.expect(
        Stream.of(((Advised) bean).getAdvisors())
                .filter(AspectJPrecedenceInformation.class::isInstance)
                .count()
            == 3,
        "three aspects");
    return bean;
  }

  public static class Ours extends Side {
    PassThrough.Target bean;

    @Setup
    public void start() {
      bean = garnished(PassThrough.Target.class, PassThrough.class);
      PassThrough.expectLayersOn(3, "three", this);
    }
  }

  public static class Theirs extends Side {
    PassThrough.Target bean;

    @Setup
    public void start() {
      bean =
          withThreeAspects(
              plain(
                  PassThrough.Target.class,
                  FirstAspect.class,
                  SecondAspect.class,
                  ThirdAspect.class));
    }
  }

  public static class Unbound extends Side {
    PassThrough.Target bean;

    @Setup
    public void start() {
      bean = withThreeAspects(plain(PassThrough.Target.class, UnboundAspects.class));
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

  @Benchmark
  public int peerWithoutBinding(Unbound side) {
    return side.bean.three(argument);
  }
}
