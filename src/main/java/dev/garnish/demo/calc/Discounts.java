package dev.garnish.demo.calc;

import dev.garnish.annotation.Route;
import dev.garnish.demo.Result;
import dev.garnish.demo.setup.Decimal;
import java.math.BigDecimal;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;

/** The route in front of {@link Pricing}. */
@Component
class Discounts {
  private final Pricing pricing;

  Discounts(Pricing pricing) {
    this.pricing = pricing;
  }

  @Route("/discount")
  Result<BigDecimal> discount(
      @RequestParam @Decimal BigDecimal price, @RequestParam @Decimal BigDecimal percent) {
    return new Result<>(pricing.discounted(price, percent));
  }
}
