package dev.garnish.admin;

import dev.garnish.fleet.FleetException;
import java.util.function.Supplier;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;

/** The endpoints' answers that are not plain successes. */
final class Replies {

  private Replies() {}

  static WebEndpointResponse<Object> problem(int status, RuntimeException cause) {
    return new WebEndpointResponse<>(
        ProblemDetail.forStatusAndDetail(HttpStatusCode.valueOf(status), cause.getMessage()),
        status,
        MediaType.APPLICATION_PROBLEM_JSON);
  }

  static WebEndpointResponse<Object> notFound() {
    return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
  }

  /** The body, or a problem detail if its scope is unknown or out of reach. */
  static WebEndpointResponse<Object> scoped(Supplier<OperationResponseBody> body) {
    try {
      return new WebEndpointResponse<>(body.get());
    } catch (FleetException e) {
      return problem(e.status(), e);
    }
  }
}
