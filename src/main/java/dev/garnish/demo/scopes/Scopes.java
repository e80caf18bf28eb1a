package dev.garnish.demo.scopes;

import static java.util.Objects.requireNonNull;

import dev.garnish.annotation.Route;
import dev.garnish.web.RoutingTable;
import org.springframework.stereotype.Component;

/** Each route answers with its own note, and the scope that the routing table says it came from. */
@Component
class Scopes {
  private final RoutingTable table;

  record Resolved(Object value, String scope) {}

  Scopes(RoutingTable table) {
    this.table = table;
  }

  /** Set in config/decorators.yml. Remove it there, and the default shows. */
  @Note
  @Route("/scopes/global")
  Resolved global() {
    return noteOf("/scopes/global", table);
  }

  private static Resolved noteOf(String path, RoutingTable table) {
    return table.rows().stream()
        .filter(row -> row.path().equals(path))
        .flatMap(row -> row.decorators().stream())
        .filter(layer -> layer.name().equals("note"))
        .map(layer -> requireNonNull(layer.options().get("value")))
        .map(option -> new Resolved(option.value(), option.scope()))
        .findFirst()
        .orElseThrow();
  }

  @Component
  @Note("from the class")
  static class Nearer {
    private final RoutingTable table;

    Nearer(RoutingTable table) {
      this.table = table;
    }

    @Route("/scopes/class")
    Resolved ofClass() {
      return noteOf("/scopes/class", table);
    }

    @Note("from the method")
    @Route("/scopes/method")
    Resolved ofMethod() {
      return noteOf("/scopes/method", table);
    }

    /** A rule in config/decorators.yml wins over this, and an override over the rule. */
    @Note("from the method")
    @Route("/scopes/rule")
    Resolved ofRule() {
      return noteOf("/scopes/rule", table);
    }
  }
}
