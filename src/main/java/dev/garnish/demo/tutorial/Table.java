package dev.garnish.demo.tutorial;

import static java.util.stream.Collectors.joining;

import dev.garnish.annotation.Route;
import dev.garnish.engine.LayerView;
import dev.garnish.web.RoutingTable;
import org.springframework.stereotype.Component;

@Component
class Table {
  private final RoutingTable table;

  Table(RoutingTable table) {
    this.table = table;
  }

  @Route("/tutorial/routes")
  String routes() {
    return table.rows().stream()
        .filter(row -> row.path().startsWith("/tutorial/"))
        .map(row -> row.path() + " " + row.decorators().stream().map(LayerView::name).toList())
        .collect(joining("\n", "", "\n"));
  }
}
