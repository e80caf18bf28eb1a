package dev.garnish.demo.quote;

import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Timing;
import dev.garnish.annotation.resilience.Bulkhead;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A route that is slow for a reason that lies two beans down. */
@RestController
class Quotes {
  private final QuoteService service;

  Quotes(QuoteService service) {
    this.service = service;
  }

  @GetMapping("/quote")
  @Guard(value = "#kilos >= 1 and #kilos <= 1000", message = "kilos is from 1 to 1000.")
  @Timing
  @Bulkhead(50)
  QuoteService.Quote quote(@RequestParam int kilos) {
    return service.quote(kilos);
  }
}
