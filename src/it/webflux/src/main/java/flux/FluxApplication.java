package flux;

import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Timing;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@SpringBootApplication
public class FluxApplication {

  @RestController
  static class Halves {
    @Guard(value = "#n % 2 == 0", message = "Give an even number.")
    @Timing
    @GetMapping("/half")
    Mono<Integer> half(@RequestParam int n) {
      return Mono.just(n / 2);
    }
  }
}
