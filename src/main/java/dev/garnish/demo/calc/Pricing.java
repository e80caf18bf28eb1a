package dev.garnish.demo.calc;

import dev.garnish.annotation.Validate;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import java.math.BigDecimal;
import java.math.MathContext;
import org.springframework.stereotype.Service;

/** Checked inputs and result. A discount above 100% gives a result that is logged as bad. */
@Service
class Pricing {

  @Validate
  @PositiveOrZero
  public BigDecimal discounted(@Positive BigDecimal price, @PositiveOrZero BigDecimal percent) {
    return price.subtract(
        price.multiply(percent).divide(BigDecimal.valueOf(100), MathContext.UNLIMITED));
  }
}
