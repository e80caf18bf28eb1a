package dev.garnish.demo.quote;

import dev.garnish.annotation.resilience.Retry;
import org.springframework.stereotype.Component;

/** Stands for another company's system. */
@Component
class TeaSupplier {
  @Retry(on = SupplierDown.class)
  @Faulty
  public int centsPerKilo(int kilos) {
    return kilos >= 10 ? 1800 : 2000;
  }
}
