package dev.garnish.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.garnish.annotation.Route;
import dev.garnish.web.RoutingTable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;

/** Flask's {@code @app.route}: handlers on a plain bean. */
@Component
class Pages {
  private static final MediaType TEXT = new MediaType(MediaType.TEXT_PLAIN, UTF_8);

  private final RoutingTable table;

  Pages(RoutingTable table) {
    this.table = table;
  }

  @Route("/")
  ResponseEntity<Resource> index() {
    return ResponseEntity.ok()
        .contentType(MediaType.TEXT_HTML)
        .body(new ClassPathResource("index.html", Pages.class));
  }

  @Route("/help")
  ResponseEntity<String> help() {
    return ResponseEntity.ok()
        .contentType(TEXT)
        .body(table.rows().stream().map(Pages::line).collect(joining()));
  }

  private static String line(RoutingTable.Row row) {
    String methods = row.methods().isEmpty() ? "any" : String.join(",", row.methods());
    String stack =
        row.decorators().stream()
            .map(layer -> layer.name() + (layer.enabled() ? "" : " (off)"))
            .collect(joining(" > "));
    return "%-5s %-26s %s".formatted(methods, row.path(), stack).strip() + "\n";
  }
}
