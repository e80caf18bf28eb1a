package dev.garnish.autoconfigure;

import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.settings.Names;
import dev.garnish.settings.SettingsException;
import java.util.List;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/** The properties that are read once, at start-up. The live ones are the settings package's. */
record GarnishProperties(
    @DefaultValue("") String configFile,
    boolean strict,
    boolean weaving,
    @DefaultValue("" + GarnishAdvisor.DEFAULT_ORDER) int order,
    @DefaultValue List<String> attachable,
    @DefaultValue("memory") Store store,
    @DefaultValue ConsoleProperties console,
    @DefaultValue FleetProperties fleet) {

  GarnishProperties {
    if (fleet.calls() && (store != Store.REDIS || !fleet.enabled())) {
      LoggerFactory.getLogger(GarnishProperties.class)
          .warn(
              "garnish.fleet.calls does nothing without garnish.store=redis, or with"
                  + " garnish.fleet.enabled=false.");
    }
  }

  enum Store {
    MEMORY,
    REDIS
  }

  record FleetProperties(@DefaultValue("true") boolean enabled, boolean calls) {}

  record ConsoleProperties(
      boolean enabled,
      @DefaultValue(ConsoleProperties.DEFAULT_PATH) String path,
      @DefaultValue List<String> samples) {
    static final String DEFAULT_PATH = "/garnish";

    ConsoleProperties {
      if (path.length() > 200 || !path.matches("(/[\\w~-][\\w.~-]*)+/?")) {
        throw new SettingsException(
            "garnish.console.path: "
                + Names.quote(path)
                + " is not a path like '/management/garnish'.");
      }
      path = StringUtils.trimTrailingCharacter(path, '/');
      for (String sample : samples) {
        if (!sample.matches("/(?!/)[^\\s\\\\]*")) {
          throw new SettingsException(
              "garnish.console.samples: "
                  + Names.quote(sample)
                  + " is not a path like '/calc/add?a=1&b=2'.");
        }
      }
    }
  }
}
