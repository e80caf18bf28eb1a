package dev.garnish.fleet;

import dev.garnish.engine.Registry;
import dev.garnish.live.ChangeLog;
import dev.garnish.settings.StoredOverride;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an instance can say about itself, traffic aside. */
public interface Instance {

  /**
   * Where an instance runs, and what.
   *
   * @param port 0 if it is not known
   * @param version Garnish's
   * @param applicationVersion empty if it is not known
   */
  record Identity(String host, int port, String version, String applicationVersion) {}

  /** New at each start. */
  String id();

  Identity identity();

  /** The overrides that it has in force. */
  List<StoredOverride> applied();

  /** The overrides that it last read from the store, expired ones possibly among them. */
  Collection<StoredOverride> stored();

  /** Newest first. */
  List<ChangeLog.Change> changes();

  List<Registry.StateView> layers();

  /** Whether its captured calls may leave the process. */
  boolean sharesCalls();

  /** Its captured calls as fields for JSON, newest first; those of all methods if that is null. */
  List<Map<String, Object>> calls(@Nullable String method);
}
