package dev.garnish.admin;

import dev.garnish.scan.DecorationException;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.Names;
import dev.garnish.settings.OverrideException;
import dev.garnish.settings.SettingsException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.OperationType;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvoker;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvokerAdvisor;
import org.springframework.boot.actuate.endpoint.invoke.OperationParameter;
import org.springframework.boot.actuate.endpoint.invoke.OperationParameters;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Answers a refused write to {@link DecoratorsEndpoint} with a problem detail. It also refuses
 * unknown fields, which Actuator drops: a mistyped {@code route} would apply an override
 * everywhere.
 */
public final class WriteReplies implements OperationInvokerAdvisor {

  private final Supplier<Catalogue> catalogue;

  public WriteReplies(Supplier<Catalogue> catalogue) {
    this.catalogue = catalogue;
  }

  @Override
  public OperationInvoker apply(
      EndpointId endpoint,
      OperationType operation,
      OperationParameters parameters,
      OperationInvoker invoker) {
    if (!endpoint.toString().equals(DecoratorsEndpoint.ID) || operation == OperationType.READ) {
      return invoker;
    }
    List<String> fields =
        parameters.stream()
            .filter(parameter -> parameter.getType() == String.class)
            .map(OperationParameter::getName)
            .toList();
    return context -> {
      try {
        check(context.getArguments(), fields.subList(1, fields.size()));
        return invoker.invoke(context);
      } catch (SettingsException | DecorationException e) {
        return Replies.problem(400, e);
      } catch (OverrideException e) {
        return Replies.problem(e.status(), e);
      }
    };
  }

  private void check(Map<String, Object> arguments, List<String> fields) {
    String name = String.valueOf(arguments.get("name"));
    // Actuator lets a field or a query parameter take the place of a part of the path.
    if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
        && current.getRequest().getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE)
            instanceof Map<?, ?> path
        && path.containsKey("name")
        && !name.equals(path.get("name"))) {
      throw new SettingsException(
          "the decorator's name goes in the path alone. Leave out the field 'name'.");
    }
    for (String field : arguments.keySet()) {
      if (!field.equals("name") && !fields.contains(field)) {
        boolean option =
            fields.contains("options")
                && catalogue.get().named(name).options().stream()
                    .anyMatch(known -> Names.uniform(known.name()).equals(Names.uniform(field)));
        throw new SettingsException(
            option
                ? "%s is an option, and options go in one string: \"options\": \"%s=...\"."
                    .formatted(Names.quote(field), Names.oneLine(field))
                : Names.unknown("field", field, fields));
      }
    }
  }
}
