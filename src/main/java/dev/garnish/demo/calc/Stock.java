package dev.garnish.demo.calc;

import dev.garnish.Memos;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Route;
import dev.garnish.demo.Result;
import jakarta.validation.constraints.Size;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;

/** Python's {@code cache_clear}, for one entry. Each answer says which count it came from. */
@Component
class Stock {
  private final AtomicLong counts = new AtomicLong();
  private final Memos memos;

  Stock(Memos memos) {
    this.memos = memos;
  }

  @Route("/stock")
  @Memoize
  Result<String> count(@RequestParam @Size(max = 100) String item) {
    return new Result<>(item + ", from count " + counts.incrementAndGet());
  }

  @Route(value = "/stock", methods = RequestMethod.DELETE)
  Result<String> forget(@RequestParam @Size(max = 100) String item) {
    memos.forget(Stock.class, "count", item);
    return new Result<>("forgotten");
  }
}
