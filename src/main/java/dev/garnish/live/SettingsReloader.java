package dev.garnish.live;

import dev.garnish.engine.Engine;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.Names;
import dev.garnish.settings.Selector;
import dev.garnish.settings.Settings;
import dev.garnish.settings.file.SettingsDraft;
import dev.garnish.settings.file.SettingsFile;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The application's properties with the watched file over them, and how reloading has gone. */
public final class SettingsReloader {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsReloader.class);

  /**
   * The watched file's state.
   *
   * @param loadedAt when the settings in force were read
   * @param error why the present content is not in force; null if it is
   */
  public record FileState(String path, String loadedAt, @Nullable String error) {}

  private final SettingsDraft properties;
  private final @Nullable SettingsFile file;
  private final @Nullable SettingsDraft initialFile;
  private final ChangeLog changes;
  private final InstantSource clock;
  private final LongAdder reloads = new LongAdder();
  private final LongAdder failures = new LongAdder();
  private volatile Settings fromProperties = Settings.NONE;
  private volatile Settings fromFile = Settings.NONE;
  private volatile Instant loadedAt = Instant.EPOCH;
  private volatile @Nullable String error;

  /** Fails if the file is named but is missing or broken. */
  public SettingsReloader(
      SettingsDraft properties,
      @Nullable SettingsFile file,
      ChangeLog changes,
      InstantSource clock) {
    this.properties = properties;
    this.file = file;
    this.initialFile = file == null ? null : file.parse();
    this.changes = changes;
    this.clock = clock;
  }

  /** The method patterns of the rules at start-up. */
  public List<Selector> methodSelectors() {
    return Stream.of(properties, initialFile)
        .filter(Objects::nonNull)
        .flatMap(draft -> draft.methodSelectors().stream())
        .toList();
  }

  /** Checks and returns the settings to start with. */
  public Settings initial(Catalogue catalogue) {
    loadedAt = clock.instant();
    fromProperties = properties.check(catalogue);
    fromFile = initialFile == null ? Settings.NONE : initialFile.check(catalogue);
    return fromProperties.under(fromFile);
  }

  public void poll(Engine engine) {
    if (file == null || !file.poll()) {
      return;
    }
    try {
      long start = System.nanoTime();
      Settings next = file.parse().check(engine.catalogue());
      engine.configure(fromProperties.under(next));
      LOG.debug(
          "Reloaded {} in {} ms",
          file.path(),
          TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
      changes.add(file.path().toString(), next.changesSince(fromFile));
      fromFile = next;
      loadedAt = clock.instant();
      error = null;
      reloads.increment();
    } catch (RuntimeException e) {
      String reason =
          Names.oneLine(Objects.toString(e.getMessage(), e.toString()).replace('\n', ' '));
      LOG.error(
          "Keeping the last good settings, because {} was not applied: {}", file.path(), reason);
      error = reason;
      failures.increment();
    }
  }

  /** Null if no file is watched. */
  public @Nullable FileState fileState() {
    return file == null ? null : new FileState(file.path().toString(), loadedAt.toString(), error);
  }

  long reloads() {
    return reloads.sum();
  }

  long failures() {
    return failures.sum();
  }

  boolean isFailing() {
    return error != null;
  }
}
