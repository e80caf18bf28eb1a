package dev.garnish.demo.functions;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.garnish.demo.Result;
import jakarta.validation.constraints.Size;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import org.hibernate.validator.constraints.Range;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Closures with state: each total lives in a function of its own. */
@RestController
class Totals {
  private static final int MAX_TOTALS = 1000;
  private static final int MAX_STEP = 1_000_000;

  private final Cache<String, LongUnaryOperator> totals =
      Caffeine.newBuilder()
          .maximumSize(MAX_TOTALS)
          .expireAfterAccess(Duration.ofMinutes(10))
          .build();

  /** A lambda cannot assign to a local, so the holder does the work of {@code nonlocal}. */
  static LongUnaryOperator runningTotal(long start) {
    AtomicLong total = new AtomicLong(start);
    return total::addAndGet;
  }

  @PutMapping("/totals/{name}")
  @ResponseStatus(HttpStatus.CREATED)
  Result<Long> open(
      @PathVariable @Size(min = 1, max = 40) String name,
      @RequestParam(defaultValue = "0") @Range(min = -MAX_STEP, max = MAX_STEP) long start) {
    totals.put(name, runningTotal(start));
    return new Result<>(start);
  }

  @PostMapping("/totals/{name}")
  Result<Long> add(
      @PathVariable String name, @RequestParam @Range(min = -MAX_STEP, max = MAX_STEP) long add) {
    LongUnaryOperator total = totals.getIfPresent(name);
    if (total == null) {
      throw new ResponseStatusException(
          HttpStatus.NOT_FOUND,
          "No such total. Start one with PUT; "
              + MAX_TOTALS
              + " are kept, each for 10 idle minutes.");
    }
    return new Result<>(total.applyAsLong(add));
  }
}
