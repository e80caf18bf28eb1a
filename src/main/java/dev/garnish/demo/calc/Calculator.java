package dev.garnish.demo.calc;

import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import dev.garnish.demo.Result;
import dev.garnish.demo.setup.Decimal;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;

/** Logging, with and without a parameter, and a guard. */
@Component
class Calculator {

  @Route("/calc/add")
  @Logging("+")
  @Timing
  Result<BigDecimal> add(@RequestParam @Decimal BigDecimal a, @RequestParam @Decimal BigDecimal b) {
    return new Result<>(a.add(b));
  }

  @Route("/calc/sub")
  @Logging("-")
  @Timing
  Result<BigDecimal> sub(@RequestParam @Decimal BigDecimal a, @RequestParam @Decimal BigDecimal b) {
    return new Result<>(a.subtract(b));
  }

  @Route("/calc/sum")
  @Logging
  Result<BigDecimal> sum(
      @RequestParam @Size(min = 1, max = 100, message = "must be given 1 to 100 times")
          List<@Decimal BigDecimal> n) {
    return new Result<>(n.stream().reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  @Route("/calc/divide")
  @Timing
  @Guard(value = "#b != 0", message = "Cannot divide by zero: 'b' must not be 0.")
  Result<BigDecimal> divide(
      @RequestParam @Decimal BigDecimal a, @RequestParam @Decimal BigDecimal b) {
    return new Result<>(a.divide(b, MathContext.DECIMAL128));
  }
}
