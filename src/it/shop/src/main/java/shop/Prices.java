package shop;

import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Validate;
import jakarta.validation.constraints.Positive;
import java.util.Map;
import java.util.concurrent.Callable;
import org.springframework.stereotype.Service;

@Service
public class Prices {

  @Validate
  @Guard("#count < 100")
  @Memoize
  @CallCount
  public int of(@Positive int count) {
    return 3 * count;
  }

  @Route("/stock/level")
  @Logging
  public Callable<Map<String, Integer>> level() {
    return () -> Map.of("level", 7);
  }
}
