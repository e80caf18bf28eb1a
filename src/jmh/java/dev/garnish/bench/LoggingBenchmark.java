package dev.garnish.bench;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.garnish.annotation.Logging;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.slf4j.LoggerFactory;

/** One line for each call, formatted and then dropped. The peer neither masks nor bounds it. */
public class LoggingBenchmark extends Fixture {

  record Order(String item, int count) {}

  static class Shop {
    @Logging("order")
    public int price(Order order, int discount) {
      return order.count() * 3 - discount;
    }
  }

  @Aspect
  static class LoggingAspect {
    private static final org.slf4j.Logger LOG = LoggerFactory.getLogger(Shop.class);

    @Around("@annotation(options)")
    Object around(ProceedingJoinPoint call, Logging options) throws Throwable {
      long start = System.nanoTime();
      Object result = call.proceed();
      LOG.info(
          "[{}] {}({}) -> {} in {} ns",
          options.value(),
          call.getSignature().getName(),
          call.getArgs(),
          result,
          System.nanoTime() - start);
      return result;
    }
  }

  static final class LastLine extends AppenderBase<ILoggingEvent> {
    private String line = "";

    @Override
    protected void append(ILoggingEvent event) {
      line = event.getFormattedMessage();
    }
  }

  private final Order order = new Order("tea", 2);

  private static Shop logged(Shop shop) {
    LastLine last = new LastLine();
    last.start();
    Logger logger = (Logger) LoggerFactory.getLogger(Shop.class);
    logger.setLevel(Level.INFO);
    logger.setAdditive(false);
    logger.addAppender(last);
    shop.price(new Order("tea", 2), 1);
    Side.expect(last.line.matches("\\[order] .*tea.* -> 5 in .*"), "a line, not " + last.line);
    return shop;
  }

  public static class Ours extends Side {
    Shop bean;

    @Setup
    public void start() {
      bean = logged(garnished(Shop.class));
    }
  }

  public static class Theirs extends Side {
    Shop bean;

    @Setup
    public void start() {
      bean = logged(plain(Shop.class, LoggingAspect.class));
    }
  }

  @Benchmark
  public int garnish(Ours side) {
    return side.bean.price(order, argument);
  }

  @Benchmark
  public int peer(Theirs side) {
    return side.bean.price(order, argument);
  }
}
