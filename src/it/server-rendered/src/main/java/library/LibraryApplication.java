package library;

import java.util.List;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Knows nothing of Garnish. Its form login is Spring Boot's default. */
@SpringBootApplication
public class LibraryApplication {

  @Bean
  ApplicationRunner stock(Shelves shelves) {
    return arguments -> shelves.save(new Shelf(1, "Poetry", List.of("Odes", "Sonnets")));
  }
}
