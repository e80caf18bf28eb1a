package dev.garnish.settings.file;

import dev.garnish.settings.SettingsException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.springframework.core.env.Environment;

/**
 * The watched file. It is polled and compared by content, which works alike for editors that
 * rename, network mounts, and Kubernetes' swapped symlinks, where file events and times do not.
 */
public final class SettingsFile {
  /** The counts below assume that {@link #poll} is called this often. */
  public static final Duration POLL_INTERVAL = Duration.ofMillis(100);

  private static final int MAX_BYTES = 1024 * 1024;
  private static final int POLLS_TO_SETTLE = 5;

  /** Empty and missing are what a file looks like in the middle of a save, so they wait longer. */
  private static final int POLLS_TO_SETTLE_EMPTY = 8;

  private static final int POLLS_TO_SETTLE_UNREADABLE = 20;

  private final Path path;
  private final Environment environment;
  private Reading current;
  private Reading candidate;
  private int sightings;

  /** The file's bytes, or why there are none. */
  private record Reading(ByteBuffer content, String problem) {

    int pollsToSettle() {
      if (!problem.isEmpty()) {
        return POLLS_TO_SETTLE_UNREADABLE;
      }
      return content.hasRemaining() ? POLLS_TO_SETTLE : POLLS_TO_SETTLE_EMPTY;
    }
  }

  public SettingsFile(Path path, Environment environment) {
    this.path = path;
    this.environment = environment;
    this.current = read();
    this.candidate = current;
  }

  public Path path() {
    return path;
  }

  /** Looks at the file, and says whether new content has now stayed long enough to be parsed. */
  public boolean poll() {
    Reading reading = read();
    sightings = reading.equals(candidate) ? Math.min(sightings + 1, reading.pollsToSettle()) : 1;
    candidate = reading;
    if (sightings < reading.pollsToSettle() || reading.equals(current)) {
      return false;
    }
    current = reading;
    return true;
  }

  /** Parses the content that settled last. */
  public SettingsDraft parse() {
    if (!current.problem().isEmpty()) {
      throw new SettingsException(
          "garnish.config-file: " + path.toAbsolutePath() + " " + current.problem());
    }
    if (current.content().remaining() > MAX_BYTES) {
      throw new SettingsException(path + " is over the limit of 1 MB.");
    }
    byte[] bytes = new byte[current.content().remaining()];
    current.content().get(0, bytes);
    return SettingsYaml.parse(bytes, String.valueOf(path.getFileName()), environment);
  }

  private Reading read() {
    if (!Files.isRegularFile(path)) {
      return new Reading(
          ByteBuffer.allocate(0),
          Files.exists(path) ? "is not a file." : "is missing. Create it; it may be empty.");
    }
    try (InputStream in = Files.newInputStream(path)) {
      return new Reading(ByteBuffer.wrap(in.readNBytes(MAX_BYTES + 1)), "");
    } catch (IOException e) {
      return new Reading(ByteBuffer.allocate(0), "cannot be read: " + e);
    }
  }
}
