package batch;

import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Timing;
import java.util.List;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.stereotype.Service;

@SpringBootApplication
public class BatchApplication {

  @Service
  static class Rates {
    private int fetched;

    @Timing
    @Logging
    @Guard("#currency.length() == 3")
    @Memoize
    public Object of(String currency) {
      return List.of(++fetched);
    }

    @LoginCheck
    public void reset() {}
  }
}
