package dev.garnish.demo.functions;

import dev.garnish.annotation.Route;
import dev.garnish.demo.Result;
import dev.garnish.demo.setup.Decimal;
import java.math.BigDecimal;
import java.util.function.UnaryOperator;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;

/** A function factory. */
@Component
class Multipliers {
  private final UnaryOperator<BigDecimal> times3 = multiplierOf(3);
  private final UnaryOperator<BigDecimal> times5 = multiplierOf(5);

  static UnaryOperator<BigDecimal> multiplierOf(int factor) {
    return x -> x.multiply(BigDecimal.valueOf(factor));
  }

  @Route("/times3")
  Result<BigDecimal> times3(@RequestParam @Decimal BigDecimal x) {
    return new Result<>(times3.apply(x));
  }

  @Route("/times5")
  Result<BigDecimal> times5(@RequestParam @Decimal BigDecimal x) {
    return new Result<>(times5.apply(x));
  }
}
