package dev.garnish.engine;

import dev.garnish.settings.Subject;

/** A route or bean that settings may name, but that no layer can be put on. */
public record Unreachable(String name, Subject subject, String reason) {

  @Override
  public String toString() {
    return name + " (" + reason + ")";
  }
}
