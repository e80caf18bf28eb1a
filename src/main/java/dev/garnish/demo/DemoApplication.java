package dev.garnish.demo;

import java.time.Clock;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Starts the demo. It reads {@code config/} from the working directory. */
@SpringBootApplication(proxyBeanMethods = false)
public class DemoApplication {

  public static void main(String[] args) {
    try {
      SpringApplication.run(DemoApplication.class, args);
    } catch (SpringApplication.AbandonedRunException alreadyExplained) {
      System.exit(1);
    }
  }

  @Bean
  Clock clock() {
    return Clock.systemUTC();
  }
}
