package dev.garnish.demo.quote;

import dev.garnish.annotation.resilience.CircuitBreaker;
import dev.garnish.annotation.resilience.Fallback;
import org.springframework.stereotype.Service;

/** Prices an order, from the list if the supplier cannot be had. */
@Service
class QuoteService {
  private static final int LIST_CENTS_PER_KILO = 2400;

  private final TeaSupplier supplier;

  record Quote(int kilos, int cents, String source) {}

  QuoteService(TeaSupplier supplier) {
    this.supplier = supplier;
  }

  @Fallback("listPrice")
  @CircuitBreaker(window = 4, openFor = "10s")
  public Quote quote(int kilos) {
    return new Quote(kilos, kilos * supplier.centsPerKilo(kilos), "supplier");
  }

  Quote listPrice(int kilos) {
    return new Quote(kilos, kilos * LIST_CENTS_PER_KILO, "list");
  }
}
