package dev.garnish.load;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/**
 * What whole-application.sh runs. Its routes are whichever the script puts on the class path:
 * {@link Twins}, or controllers that it has generated.
 */
@SpringBootApplication
public class LoadApplication {

  public static void main(String[] args) {
    SpringApplication.run(LoadApplication.class, args);
  }
}
