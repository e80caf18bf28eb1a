package shop;

import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Timing;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Orders {
  private final Prices prices;

  Orders(Prices prices) {
    this.prices = prices;
  }

  @LoginCheck
  @Timing
  @Suffix
  @GetMapping("/orders/{count}")
  String order(@PathVariable int count) {
    return "costs " + prices.of(count);
  }

  @GetMapping("/thread")
  String thread() {
    return Thread.currentThread().toString();
  }
}
