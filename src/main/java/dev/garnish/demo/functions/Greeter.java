package dev.garnish.demo.functions;

import dev.garnish.annotation.Logging;

/** A plain object. Nothing decorates it until code asks. */
class Greeter {

  @Logging
  String greet(String name) {
    return "Hello, " + name;
  }
}
