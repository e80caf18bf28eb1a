package dev.garnish.demo.calc;

import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Route;
import dev.garnish.demo.Result;
import org.hibernate.validator.constraints.Range;
import org.springframework.context.annotation.Lazy;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;

/** Python's {@code lru_cache}. The count sits below the cache, so it counts computations. */
@Component
class Fibonacci {

  /** This bean's proxy. A call on {@code this} would go around the decorators. */
  private final Fibonacci self;

  Fibonacci(@Lazy Fibonacci self) {
    this.self = self;
  }

  /** The 93rd number does not fit in a long. */
  @Route("/fib")
  Result<Long> answer(@RequestParam @Range(max = 92) int n) {
    return new Result<>(self.fib(n));
  }

  @Memoize(maxSize = 1000)
  @CallCount
  long fib(int n) {
    return n < 2 ? n : self.fib(n - 1) + self.fib(n - 2);
  }
}
