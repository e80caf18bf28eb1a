package dev.garnish.autoconfigure;

import dev.garnish.engine.Engine;
import dev.garnish.live.Daemon;
import dev.garnish.live.Overrides;
import dev.garnish.live.SettingsReloader;
import dev.garnish.proxy.BeanSurvey;
import dev.garnish.settings.file.SettingsFile;
import dev.garnish.web.RouteSource;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Starts the engine once all singletons exist, which is before the server accepts a request, and
 * then keeps it in step with the live file and the overrides.
 */
public final class EngineLifecycle implements SmartInitializingSingleton, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EngineLifecycle.class);

  private final ConfigurableListableBeanFactory beans;
  private final BeanSurvey survey;
  private final Engine engine;
  private final SettingsReloader reloader;
  private final Overrides overrides;
  private final ScheduledExecutorService thread = Daemon.named("garnish-settings");
  private String lastFault = "";

  /** Present as a bean in a test slice, where rules may name what the slice leaves out. */
  public record Slice() {}

  public EngineLifecycle(
      ConfigurableListableBeanFactory beans,
      BeanSurvey survey,
      Engine engine,
      SettingsReloader reloader,
      Overrides overrides) {
    this.beans = beans;
    this.survey = survey;
    this.engine = engine;
    this.reloader = reloader;
    this.overrides = overrides;
  }

  @Override
  public void afterSingletonsInstantiated() {
    survey.reportStartUp();
    RouteSource web =
        beans.getBeanProvider(RouteSource.class).getIfAvailable(() -> decorated -> List.of());
    boolean complete = beans.getBeanProvider(Slice.class).getIfAvailable() == null;
    engine.start(web.open(engine.decoratedBeans()), complete);
    overrides.sync();
    Daemon.repeat(thread, SettingsFile.POLL_INTERVAL, this::tick);
  }

  /** Catches everything, because an executor never runs a task again once it has thrown. */
  private void tick() {
    try {
      overrides.sync();
      reloader.poll(engine);
    } catch (Throwable fault) {
      if (!fault.toString().equals(lastFault)) {
        lastFault = fault.toString();
        LOG.error("Could not bring the settings up to date", fault);
      }
    }
  }

  @Override
  public void close() {
    Daemon.stop(thread);
  }
}
