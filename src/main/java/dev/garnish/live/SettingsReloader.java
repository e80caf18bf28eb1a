package dev.garnish.live;

import static java.util.Objects.requireNonNull;

import dev.garnish.engine.Engine;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.Names;
import dev.garnish.settings.Settings;
import dev.garnish.settings.file.RuleOutline;
import dev.garnish.settings.file.SettingsDraft;
import dev.garnish.settings.file.SettingsFile;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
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

  private final ChangeLog changes;
  private final InstantSource clock;

  /** Written under this object's lock, and read without it by the engine, which holds its own. */
  private volatile @Nullable SettingsDraft fileInForce;

  private final LongAdder reloads = new LongAdder();
  private final LongAdder failures = new LongAdder();
  private volatile Settings fromProperties = Settings.NONE;
  private volatile Settings fromFile = Settings.NONE;
  private volatile Instant loadedAt = Instant.EPOCH;
  private volatile @Nullable String error;
  private volatile List<String> refreshWarnings = List.of();
  private volatile boolean refreshFailed;

  /** Fails if the file is named but is missing or broken. */
  public SettingsReloader(
      SettingsDraft properties,
      @Nullable SettingsFile file,
      ChangeLog changes,
      InstantSource clock) {
    this.properties = properties;
    this.file = file;
    this.fileInForce = file == null ? null : file.parse();
    this.changes = changes;
    this.clock = clock;
  }

  /** The rules of start-up. */
  public List<RuleOutline> outlines(Supplier<Catalogue> catalogue) {
    return Stream.of(properties, fileInForce)
        .filter(Objects::nonNull)
        .flatMap(draft -> draft.outlines(catalogue).stream())
        .toList();
  }

  public boolean watchesFile() {
    return file != null;
  }

  /** Checks and returns the settings to start with. */
  public Settings initial(Catalogue catalogue) {
    loadedAt = clock.instant();
    fromProperties = properties.check(catalogue);
    SettingsDraft initialFile = fileInForce;
    fromFile = initialFile == null ? Settings.NONE : initialFile.check(catalogue);
    return fromProperties.under(fromFile);
  }

  public synchronized void poll(Engine engine) {
    if (file == null || !file.poll()) {
      return;
    }
    try {
      long start = System.nanoTime();
      SettingsDraft draft = file.parse();
      Settings next = draft.check(engine.catalogue());
      engine.configure(
          fromProperties.under(next),
          draft.findNewBlank(requireNonNull(fileInForce), engine.catalogue()));
      fileInForce = draft;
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
      String reason = describe(e);
      LOG.error(
          "Keeping the last good settings, because {} was not applied: {}", file.path(), reason);
      error = reason;
      failures.increment();
    }
  }

  /**
   * Applies the application's properties again, whole or not at all, after Spring Cloud has
   * refreshed them.
   *
   * @param warnings about the refreshed properties that cannot take effect
   */
  public synchronized void refresh(
      Supplier<SettingsDraft> refreshed, List<String> warnings, Engine engine) {
    List<String> said = new ArrayList<>(warnings);
    try {
      Settings next = refreshed.get().check(engine.catalogue());
      if (!next.equals(fromProperties)) {
        engine.configure(
            next.under(fromFile),
            next.findNewBlankProtection(fromProperties)
                .map(
                    key ->
                        key
                            + " is empty, which among properties cannot be told from a slip. To"
                            + " mean that, remove it."));
        changes.add("a refresh of the properties", next.changesSince(fromProperties));
        fromProperties = next;
        reloads.increment();
      }
      refreshFailed = false;
    } catch (RuntimeException e) {
      said.add(
          "Keeping the last good settings, because the refreshed properties were not applied: "
              + describe(e));
      refreshFailed = true;
      failures.increment();
    }
    said.forEach(warning -> LOG.warn("{}", warning));
    refreshWarnings = List.copyOf(said);
  }

  private static String describe(RuntimeException e) {
    return Names.oneLine(Objects.toString(e.getMessage(), e.toString()).replace('\n', ' '));
  }

  /** What the last refresh could not apply. */
  public List<String> refreshWarnings() {
    return refreshWarnings;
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
    return error != null || refreshFailed;
  }
}
