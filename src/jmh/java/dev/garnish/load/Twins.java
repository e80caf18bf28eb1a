package dev.garnish.load;

import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Capture;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.Timing;
import java.util.Map;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Routes that differ only in their decorators. Even their paths have one length. */
final class Twins {
  private Twins() {}

  @RestController
  static class Plain {
    @GetMapping("/twin/bare")
    Map<String, Integer> add(@RequestParam int a, @RequestParam int b) {
      return Map.of("result", a + b);
    }
  }

  @RestController
  static class Captured {
    @Capture
    @GetMapping("/twin/keep")
    Map<String, Integer> add(@RequestParam int a, @RequestParam int b) {
      return Map.of("result", a + b);
    }
  }

  @RestController
  static class Decorated {
    @Timing
    @CallCount
    @Logging(level = Logging.Level.DEBUG)
    @GetMapping("/twin/wrap")
    Map<String, Integer> add(@RequestParam int a, @RequestParam int b) {
      return Map.of("result", a + b);
    }
  }
}
