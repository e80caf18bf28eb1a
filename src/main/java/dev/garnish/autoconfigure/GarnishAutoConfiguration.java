package dev.garnish.autoconfigure;

import dev.garnish.Garnish;
import dev.garnish.engine.Configured;
import dev.garnish.engine.DecoratorBeans;
import dev.garnish.engine.Engine;
import dev.garnish.engine.EngineLifecycle;
import dev.garnish.engine.EngineMeters;
import dev.garnish.engine.Overrides;
import dev.garnish.engine.PlainGarnish;
import dev.garnish.engine.ProxyPolicy;
import dev.garnish.engine.Registry;
import dev.garnish.settings.Catalogue;
import dev.garnish.settings.ChangeLog;
import dev.garnish.settings.OverrideStore;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** The engine. */
@AutoConfiguration(afterName = "org.springframework.boot.autoconfigure.aop.AopAutoConfiguration")
@Import({
  ProxyConfiguration.class,
  CallersConfiguration.class,
  WebFluxConfiguration.class, // Ahead of the built-ins, since it replaces one.
  BuiltinConfiguration.class,
  StoreConfiguration.class,
  WebConfiguration.class
})
public final class GarnishAutoConfiguration {

  @Bean
  @ConditionalOnMissingBean
  Engine garnishEngine(
      ConfigurableListableBeanFactory beans,
      ProxyPolicy policy,
      Configured configured,
      GarnishProperties properties) {
    Catalogue catalogue = DecoratorBeans.catalogue(beans);
    return new Engine(catalogue, policy, () -> configured.initial(catalogue), properties.strict());
  }

  @Bean
  @ConditionalOnMissingBean
  Garnish garnishPlainObjects(Engine engine) {
    return new PlainGarnish(engine);
  }

  @Bean
  @ConditionalOnMissingBean
  Registry garnishRegistry(Engine engine) {
    return new Registry(engine);
  }

  @Bean
  @ConditionalOnMissingBean
  Overrides garnishOverrides(Engine engine, OverrideStore store, ChangeLog changes) {
    return new Overrides(engine, store, changes, Clock.systemUTC());
  }

  @Bean
  @ConditionalOnMissingBean
  EngineLifecycle garnishLifecycle(
      ConfigurableListableBeanFactory beans,
      ProxyPolicy policy,
      Engine engine,
      Configured configured,
      Overrides overrides) {
    return new EngineLifecycle(beans, policy, engine, configured, overrides);
  }

  @Bean
  @ConditionalOnMissingBean(name = "garnishMeters")
  SmartInitializingSingleton garnishMeters(
      ObjectProvider<MeterRegistry> registries,
      Engine engine,
      Configured configured,
      OverrideStore store) {
    return () ->
        registries.ifUnique(meters -> EngineMeters.register(meters, engine, configured, store));
  }
}
