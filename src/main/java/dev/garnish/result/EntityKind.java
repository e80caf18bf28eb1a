package dev.garnish.result;

import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;

/**
 * A {@code ResponseEntity} whose body comes later. Its status and headers are those that the method
 * returned.
 */
final class EntityKind extends WrapperKind {
  EntityKind(ResultKind body) {
    super(body);
  }

  static boolean mayBe(Class<?> declared) {
    return declared.isAssignableFrom(ResponseEntity.class);
  }

  static boolean is(Class<?> type) {
    return type == ResponseEntity.class;
  }

  static @Nullable Object bodyOf(@Nullable Object given) {
    return given instanceof ResponseEntity<?> entity ? entity.getBody() : given;
  }

  static Object withBody(@Nullable Object body, @Nullable Object original) {
    return original instanceof ResponseEntity<?> entity
        ? ResponseEntity.status(entity.getStatusCode()).headers(entity.getHeaders()).body(body)
        : ResponseEntity.ok().body(body);
  }

  @Override
  @Nullable Object unwrap(@Nullable Object given) {
    return bodyOf(given);
  }

  @Override
  Object wrap(Object result, @Nullable Object original) {
    return withBody(result, original);
  }
}
