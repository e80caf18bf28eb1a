package dev.garnish.autoconfigure;

import dev.garnish.admin.DecoratorsEndpoint;
import dev.garnish.admin.RoutesEndpoint;
import dev.garnish.admin.Traffic;
import dev.garnish.admin.TrafficHistory;
import dev.garnish.admin.UnreadableWrites;
import dev.garnish.admin.WriteReplies;
import dev.garnish.builtin.capture.CapturedCalls;
import dev.garnish.engine.Engine;
import dev.garnish.engine.Registry;
import dev.garnish.live.ChangeLog;
import dev.garnish.live.Overrides;
import dev.garnish.live.SettingsReloader;
import dev.garnish.time.Timekeeper;
import dev.garnish.web.RefusalResolver;
import dev.garnish.web.RoutingTable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;

/** The actuator endpoints. */
@AutoConfiguration(after = GarnishAutoConfiguration.class)
@ConditionalOnClass(
    name =
        "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
@ConditionalOnBean(RoutingTable.class)
public final class GarnishEndpointsAutoConfiguration {

  @Bean
  @ConditionalOnMissingBean
  @ConditionalOnAvailableEndpoint
  RoutesEndpoint garnishRoutesEndpoint(RoutingTable table, ObjectProvider<TrafficHistory> traffic) {
    return new RoutesEndpoint(table, traffic.getIfAvailable());
  }

  @Bean
  @ConditionalOnMissingBean
  @ConditionalOnAvailableEndpoint
  DecoratorsEndpoint garnishDecoratorsEndpoint(
      Registry registry,
      Overrides overrides,
      SettingsReloader reloader,
      ChangeLog changes,
      CapturedCalls captured,
      Timekeeper time) {
    return new DecoratorsEndpoint(registry, overrides, reloader, changes, captured, time);
  }

  @Bean
  @ConditionalOnMissingBean
  WriteReplies garnishWriteReplies(ObjectProvider<Engine> engine) {
    return new WriteReplies(() -> engine.getObject().catalogue());
  }

  @Bean
  @ConditionalOnMissingBean
  UnreadableWrites garnishUnreadableWrites(RefusalResolver refusals) {
    return new UnreadableWrites(refusals);
  }

  @Bean
  @ConditionalOnMissingBean
  @ConditionalOnProperty(name = "garnish.console.enabled", havingValue = "true")
  Traffic garnishTraffic(ObjectProvider<Registry> registry, Timekeeper time) {
    return new Traffic(registry::getObject, time);
  }

  @Bean
  @ConditionalOnMissingBean
  @ConditionalOnProperty(name = "garnish.console.enabled", havingValue = "true")
  TrafficHistory garnishTrafficHistory(Traffic traffic) {
    return new TrafficHistory(traffic);
  }
}
