package dev.garnish.admin;

import dev.garnish.web.RoutingTable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;

/** The routing table, and the traffic that the console charts. */
@WebEndpoint(id = "routes")
public final class RoutesEndpoint {
  private final RoutingTable table;
  private final @Nullable TrafficHistory traffic;

  /** The answer to {@code GET /actuator/routes}. */
  public record Routes(List<RoutingTable.Row> routes) implements OperationResponseBody {}

  public RoutesEndpoint(RoutingTable table, @Nullable TrafficHistory traffic) {
    this.table = table;
    this.traffic = traffic;
  }

  @ReadOperation
  public Routes routes() {
    return new Routes(table.rows());
  }

  /** Null, which is 404, for any view but these two, and while the console is off. */
  @ReadOperation
  public @Nullable OperationResponseBody view(@Selector String view) {
    if (traffic == null) {
      return null;
    }
    return switch (view) {
      case "traffic" -> traffic.now();
      case "history" -> traffic.history();
      default -> null;
    };
  }
}
