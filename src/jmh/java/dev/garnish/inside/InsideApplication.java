package dev.garnish.inside;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** What look-inside.sh runs: a controller and a service, with no decorators. */
@SpringBootApplication
public class InsideApplication {

  public static void main(String[] args) {
    SpringApplication.run(InsideApplication.class, args);
  }

  record Price(String tea, int cents) {}

  @Service
  static class Prices {
    public Price of(String tea) {
      return new Price(tea, 100 * tea.length());
    }

    public Price ofSupplier(String tea) throws InterruptedException {
      TimeUnit.MILLISECONDS.sleep(200);
      return of(tea);
    }
  }

  @RestController
  static class Routes {
    private final Prices prices;

    Routes(Prices prices) {
      this.prices = prices;
    }

    @GetMapping("/quick")
    public Price quick(@RequestParam(defaultValue = "sencha") String tea) {
      return prices.of(tea);
    }

    @GetMapping("/slow")
    public Price slow(@RequestParam(defaultValue = "sencha") String tea)
        throws InterruptedException {
      return prices.ofSupplier(tea);
    }

    /** Its result is as long as a captured text gets, in two-byte characters. */
    @GetMapping("/large")
    public List<Price> large() {
      return Collections.nCopies(10, prices.of("\u8336".repeat(200)));
    }
  }
}
