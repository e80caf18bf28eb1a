package dev.garnish.demo.woven;

import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Route;
import dev.garnish.demo.Result;
import org.hibernate.validator.constraints.Range;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;

/**
 * What only weaving can do: Python's {@code lru_cache} on plain recursion, and a decorated static
 * method.
 */
@Component
@Profile("woven")
final class Recursion {

  /** The 93rd number does not fit in a long. */
  @Route("/woven/fib")
  Result<Long> answer(@RequestParam @Range(max = 92) int n) {
    return new Result<>(fib(n));
  }

  @Memoize
  @CallCount
  private long fib(int n) {
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
  }

  @Route("/woven/root")
  Result<Double> root(@RequestParam int x) {
    return new Result<>(squareRoot(x));
  }

  @Logging
  @Guard("#x >= 0")
  static double squareRoot(int x) {
    return Math.sqrt(x);
  }
}
