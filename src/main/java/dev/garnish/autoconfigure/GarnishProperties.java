package dev.garnish.autoconfigure;

import dev.garnish.engine.GarnishAdvisor;
import dev.garnish.settings.Names;
import dev.garnish.settings.SettingsException;
import java.util.List;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;

/** The properties that are read once, at start-up. The live ones are the settings package's. */
record GarnishProperties(
    @DefaultValue("") String configFile,
    boolean strict,
    @DefaultValue("" + GarnishAdvisor.DEFAULT_ORDER) int order,
    @DefaultValue List<String> attachable,
    @DefaultValue("memory") Store store,
    @DefaultValue ConsoleProperties console) {

  enum Store {
    MEMORY,
    REDIS
  }

  record ConsoleProperties(boolean enabled, @DefaultValue List<String> samples) {
    ConsoleProperties {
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

  /** Bound by hand, because the advisor needs these before properties beans can be made. */
  static GarnishProperties of(Environment environment) {
    return Binder.get(environment).bindOrCreate("garnish", GarnishProperties.class);
  }
}
