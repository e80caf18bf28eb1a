package dev.garnish.support.resilience;

import dev.garnish.CallRefusedException;
import dev.garnish.context.Causes;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Reads the HTTP answer that an exception carries: the application's own, or a remote server's. By
 * name, since each library is optional.
 */
public final class HttpFailures {
  private static final String OWN_ANSWER = "org.springframework.web.ErrorResponse";

  private static final List<Carrier> CARRIERS =
      List.of(
          new Carrier(OWN_ANSWER, "getStatusCode.value", "getHeaders"),
          new Carrier(
              "org.springframework.web.client.RestClientResponseException",
              "getStatusCode.value",
              "getResponseHeaders"),
          new Carrier(
              "org.springframework.web.reactive.function.client.WebClientResponseException",
              "getStatusCode.value",
              "getHeaders"),
          new Carrier("feign.FeignException", "status", "responseHeaders"),
          new Carrier(
              "jakarta.ws.rs.WebApplicationException",
              "getResponse.getStatus",
              "getResponse.getStringHeaders"),
          new Carrier(CallRefusedException.class.getName(), "status", "headers"));

  private static final ClassValue<Optional<Carrier>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Optional<Carrier> computeValue(Class<?> actual) {
          Set<String> names = new HashSet<>();
          ClassUtils.getAllInterfacesForClassAsSet(actual)
              .forEach(type -> names.add(type.getName()));
          for (Class<?> type = actual; type != null; type = type.getSuperclass()) {
            names.add(type.getName());
          }
          return CARRIERS.stream().filter(carrier -> names.contains(carrier.type())).findFirst();
        }
      };

  /** A type of exception, and the getters that lead to its status and to its headers. */
  private record Carrier(String type, String status, String headers) {}

  private HttpFailures() {}

  /** That of the outermost exception that has one, so a 502 around a remote 404 is a 502. */
  public static Optional<Integer> statusOf(Throwable failure) {
    return Causes.of(failure).map(HttpFailures::ownStatus).flatMap(Optional::stream).findFirst();
  }

  private static Optional<Integer> ownStatus(Throwable failure) {
    return BY_CLASS
        .get(failure.getClass())
        .map(
            carrier ->
                follow(failure, carrier.status()) instanceof Integer status && status > 0
                    ? status
                    : null)
        .or(
            () ->
                MergedAnnotations.from(
                        failure.getClass(), MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                    .get("org.springframework.web.bind.annotation.ResponseStatus")
                    .getValue("code")
                    .map(code -> (Integer) follow(code, "value")));
  }

  /**
   * Whether the application answers the failure with 401 or 403, or one of its causes is an {@code
   * ErrorResponse} with that status. A remote server's answer is no denial.
   */
  static boolean isOwnDenial(Throwable failure) {
    Optional<Throwable> annotated =
        Causes.of(failure)
            .filter(one -> ownStatus(one).isPresent())
            .findFirst()
            .filter(one -> BY_CLASS.get(one.getClass()).isEmpty());
    return Stream.concat(annotated.stream(), Causes.of(failure).filter(HttpFailures::isOwnAnswer))
        .flatMap(one -> ownStatus(one).stream())
        .anyMatch(status -> status == 401 || status == 403);
  }

  private static boolean isOwnAnswer(Throwable failure) {
    return BY_CLASS
        .get(failure.getClass())
        .map(Carrier::type)
        .filter(OWN_ANSWER::equals)
        .isPresent();
  }

  /** How long the failure's {@code Retry-After} asks to wait, as seconds or as a date. */
  public static Optional<Duration> retryAfter(Throwable failure, Instant now) {
    return Causes.of(failure)
        .flatMap(
            one ->
                BY_CLASS
                    .get(one.getClass())
                    .map(carrier -> follow(one, carrier.headers()))
                    .map(HttpFailures::findRetryAfter)
                    .stream())
        .findFirst()
        .flatMap(text -> parseRetryAfter(text.strip(), now));
  }

  /** Spring 7's headers are no map. */
  private static @Nullable String findRetryAfter(Object headers) {
    if ((headers instanceof Map<?, ?> ? headers : follow(headers, "toSingleValueMap"))
        instanceof Map<?, ?> byName) {
      for (Map.Entry<?, ?> header : byName.entrySet()) {
        if ("Retry-After".equalsIgnoreCase(String.valueOf(header.getKey()))) {
          return header.getValue() instanceof Collection<?> values
              ? values.stream().findFirst().map(String::valueOf).orElse(null)
              : String.valueOf(header.getValue());
        }
      }
    }
    return null;
  }

  private static Optional<Duration> parseRetryAfter(String text, Instant now) {
    if (text.matches("\\d+")) {
      return Optional.of(
          Duration.ofSeconds(text.length() > 9 ? Integer.MAX_VALUE : Long.parseLong(text)));
    }
    try {
      Duration wait =
          Duration.between(now, ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME));
      return Optional.of(wait.isNegative() ? Duration.ZERO : wait);
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  private static @Nullable Object follow(Object start, String getters) {
    Object value = start;
    for (String name : StringUtils.delimitedListToStringArray(getters, ".")) {
      Method getter =
          value == null
              ? null
              : ClassUtils.getMethodIfAvailable(value.getClass(), name, new Class<?>[0]);
      value =
          getter != null && getter.trySetAccessible()
              ? ReflectionUtils.invokeMethod(getter, value)
              : null;
    }
    return value;
  }
}
