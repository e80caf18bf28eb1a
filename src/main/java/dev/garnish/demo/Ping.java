package dev.garnish.demo;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** No decorator at all: a baseline, and something to attach to. */
@RestController
class Ping {

  @GetMapping("/ping")
  Result<String> ping() {
    return new Result<>("pong");
  }
}
