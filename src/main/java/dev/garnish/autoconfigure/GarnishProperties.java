package dev.garnish.autoconfigure;

import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.settings.Names;
import dev.garnish.settings.SettingsException;
import java.util.List;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The properties that are read once, at start-up. The live ones are the settings package's. */
record GarnishProperties(
    @DefaultValue("") String configFile,
    boolean strict,
    boolean weaving,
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
}
