package dev.garnish.fleet;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Lets fleet.sh compare one warm JVM's throughput with and without publishing. */
@RestController
public class PublishingSwitch {
  private final Publisher publisher;

  PublishingSwitch(Publisher publisher) {
    this.publisher = publisher;
  }

  @PostMapping("/publishing")
  void turn(@RequestParam boolean on) {
    if (!on) {
      publisher.stop();
    } else if (!publisher.isRunning()) {
      publisher.start();
    }
  }
}
