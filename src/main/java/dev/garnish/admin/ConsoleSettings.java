package dev.garnish.admin;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.boot.actuate.endpoint.OperationType;
import org.springframework.boot.actuate.endpoint.web.ExposableWebEndpoint;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.actuate.endpoint.web.WebEndpointsSupplier;

/**
 * What the console's page must know about its host: where the endpoints are, and what they allow.
 */
public record ConsoleSettings(
    Supplier<Optional<WebEndpointsSupplier>> endpoints,
    Supplier<PathMappedEndpoints> paths,
    String application,
    List<String> packages,
    List<String> samples)
    implements Supplier<Map<String, String>> {

  @Override
  public Map<String, String> get() {
    Map<String, String> settings = new HashMap<>();
    settings.put("application", application);
    settings.put("packages", String.join("\n", packages));
    settings.put("samples", String.join("\n", samples));
    for (ExposableWebEndpoint endpoint :
        endpoints.get().map(WebEndpointsSupplier::getEndpoints).orElse(List.of())) {
      String id = endpoint.getEndpointId().toString();
      if (id.equals("routes") || id.equals(DecoratorsEndpoint.ID)) {
        settings.put(id, paths.get().getPath(endpoint.getEndpointId()));
      }
      if (id.equals(DecoratorsEndpoint.ID)
          && endpoint.getOperations().stream()
              .anyMatch(operation -> operation.getType() == OperationType.WRITE)) {
        settings.put("writable", "true");
      }
    }
    return settings;
  }
}
