package dev.garnish.admin;

import dev.garnish.scan.DecorationException;
import dev.garnish.settings.Names;
import dev.garnish.settings.OverrideException;
import dev.garnish.settings.SettingsException;
import java.util.List;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.OperationType;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvoker;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvokerAdvisor;
import org.springframework.boot.actuate.endpoint.invoke.OperationParameter;
import org.springframework.boot.actuate.endpoint.invoke.OperationParameters;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;

/**
 * Answers a refused write to {@link DecoratorsEndpoint} with a problem detail. It also refuses
 * unknown fields, which Actuator drops: a mistyped {@code route} would apply an override
 * everywhere.
 */
public final class WriteReplies implements OperationInvokerAdvisor {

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
        for (String field : context.getArguments().keySet()) {
          if (!fields.contains(field)) {
            throw new SettingsException(
                Names.unknown("field", field, fields.subList(1, fields.size())));
          }
        }
        return invoker.invoke(context);
      } catch (SettingsException | DecorationException e) {
        return problem(400, e);
      } catch (OverrideException e) {
        return problem(e.status(), e);
      }
    };
  }

  private static WebEndpointResponse<ProblemDetail> problem(int status, RuntimeException cause) {
    return new WebEndpointResponse<>(
        ProblemDetail.forStatusAndDetail(HttpStatusCode.valueOf(status), cause.getMessage()),
        status,
        MediaType.APPLICATION_PROBLEM_JSON);
  }
}
