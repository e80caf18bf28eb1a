package dev.garnish.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An override as the operator gave it and as a store keeps it: text, not yet checked. An empty text
 * is a field that was not given.
 *
 * @param options as {@code name=value,name=value}
 * @param expiresAt null if it stays until it is removed
 */
public record StoredOverride(
    String decorator,
    String route,
    String method,
    String enabled,
    String options,
    String author,
    Instant createdAt,
    @Nullable Instant expiresAt) {

  /** The same for the same decorator and target, so that a new override replaces the old. */
  public String id() {
    return UUID.nameUUIDFromBytes((decorator + "\n" + route + "\n" + method).getBytes(UTF_8))
        .toString();
  }

  public boolean isExpired(Instant now) {
    return expiresAt != null && !now.isBefore(expiresAt);
  }
}
