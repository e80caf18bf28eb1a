package dev.garnish.demo.functions;

import dev.garnish.Garnish;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Route;
import dev.garnish.demo.Result;
import dev.garnish.demo.setup.Decimal;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.util.Map;
import java.util.function.Function;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;

/** Python's {@code f = check(f)} and {@code __wrapped__}. It is also how to decorate a static. */
@Component
class Wrapping {
  private final Garnish garnish;
  private final Function<BigDecimal, BigDecimal> cube;
  private final Greeter greeter;

  Wrapping(Garnish garnish) {
    this.garnish = garnish;
    this.cube =
        garnish
            .function(Wrapping::cube)
            .with(Logging.class)
            .with(Guard.class, Map.of("value", "#x >= 0"))
            .build();
    this.greeter = garnish.decorate(new Greeter());
  }

  static BigDecimal cube(BigDecimal x) {
    return x.pow(3);
  }

  @Route("/wrapped/cube")
  Result<BigDecimal> decorated(@RequestParam @Decimal BigDecimal x) {
    return new Result<>(cube.apply(x));
  }

  @Route("/unwrapped/cube")
  Result<BigDecimal> original(@RequestParam @Decimal BigDecimal x) {
    return new Result<>(garnish.unwrap(cube).apply(x));
  }

  @Route("/wrapped/greet")
  Result<String> greet(@RequestParam @Size(max = 100) String name) {
    return new Result<>(greeter.greet(name));
  }
}
