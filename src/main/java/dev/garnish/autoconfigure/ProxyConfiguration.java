package dev.garnish.autoconfigure;

import dev.garnish.engine.Engine;
import dev.garnish.live.ChangeLog;
import dev.garnish.live.SettingsReloader;
import dev.garnish.proxy.AfterProxying;
import dev.garnish.proxy.BeanAdoption;
import dev.garnish.proxy.BeanSurvey;
import dev.garnish.proxy.BeanTrail;
import dev.garnish.proxy.ExistingProxies;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.proxy.ProxyPolicy;
import dev.garnish.proxy.SerializableProxies;
import dev.garnish.proxy.SubclassProxies;
import dev.garnish.scan.ClassScans;
import dev.garnish.settings.file.SettingsDraft;
import dev.garnish.settings.file.SettingsFile;
import dev.garnish.time.Timekeeper;
import dev.garnish.weave.Weaving;
import java.nio.file.Path;
import java.util.List;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.core.type.AnnotationMetadata;

/** What must exist before the application's beans do. None of it depends on one of them. */
@Configuration(proxyBeanMethods = false)
@Import(ProxyConfiguration.AutoProxying.class)
final class ProxyConfiguration {

  private ProxyConfiguration() {}

  /** Bound by hand, because the advisor needs these before properties beans can be made. */
  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static GarnishProperties garnishProperties(Environment environment) {
    return Binder.get(environment).bindOrCreate("garnish", GarnishProperties.class);
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static ChangeLog garnishChangeLog(ObjectProvider<Timekeeper> time) {
    return new ChangeLog(() -> time.getObject().instant());
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static SettingsReloader garnishSettingsReloader(
      ConfigurableEnvironment environment,
      GarnishProperties properties,
      ChangeLog changes,
      ObjectProvider<Timekeeper> time) {
    String path = properties.configFile();
    SettingsFile file =
        path.isBlank()
            ? null
            : new SettingsFile(Path.of(path.replaceFirst("^file:", "")), environment);
    return new SettingsReloader(
        SettingsDraft.of(environment), file, changes, () -> time.getObject().instant());
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static ClassScans garnishClassScans(BeanFactory beans, GarnishProperties properties) {
    return new ClassScans(
        AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of(),
        properties.weaving());
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static ProxyPolicy garnishProxyPolicy(
      ClassScans classes, GarnishProperties properties, SettingsReloader reloader) {
    return new ProxyPolicy(classes, properties.attachable(), reloader.methodSelectors());
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static SerializableProxies garnishSerializableProxies(
      ProxyPolicy policy, ConfigurableListableBeanFactory beans) {
    return new SerializableProxies(policy, beans);
  }

  // Post-processors serve one context only, so a child has these even if its parent has too.

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static BeanTrail garnishBeanTrail() {
    return new BeanTrail();
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static ExistingProxies garnishExistingProxies(
      ConfigurableListableBeanFactory beans,
      ProxyPolicy policy,
      GarnishAdvisor advisor,
      SerializableProxies serializable) {
    return new ExistingProxies(beans, policy, advisor, serializable);
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static AfterProxying garnishAfterProxying(BeanTrail trail, ExistingProxies existing) {
    return new AfterProxying(trail, existing);
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static BeanSurvey garnishBeanSurvey(
      ConfigurableListableBeanFactory beans,
      ProxyPolicy policy,
      GarnishAdvisor advisor,
      BeanTrail trail,
      ExistingProxies existing,
      ObjectProvider<BeanAdoption> adoption) {
    return new BeanSurvey(beans, policy, advisor, trail, existing, adoption.getIfAvailable());
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @Conditional(WeavingIsOn.class)
  @ConditionalOnMissingBean
  static Weaving garnishWeaving(
      ObjectProvider<Engine> engine, ProxyPolicy policy, ConfigurableListableBeanFactory beans) {
    return new Weaving(engine::getObject, policy::canName, beans.getBeanClassLoader());
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @Conditional(WeavingIsOn.class)
  static BeanAdoption garnishBeanAdoption(
      ConfigurableListableBeanFactory beans, ProxyPolicy policy, Weaving weaving) {
    return new BeanAdoption(beans, policy, weaving);
  }

  /** Reads the property as the binder does, to which "on" and "yes" are true as well. */
  static final class WeavingIsOn implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      return Binder.get(context.getEnvironment())
          .bind("garnish.weaving", Boolean.class)
          .orElse(false);
    }
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  static SubclassProxies garnishSubclassProxies(
      ProxyPolicy policy, ConfigurableListableBeanFactory beans) {
    return new SubclassProxies(policy, beans);
  }

  @Bean
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static GarnishAdvisor garnishAdvisor(
      ProxyPolicy policy, ObjectProvider<Engine> engine, GarnishProperties properties) {
    return new GarnishAdvisor(policy, engine::getObject, properties.order());
  }

  /** Keeps decorators running where {@code spring.aop.auto} is off. */
  static final class AutoProxying implements ImportBeanDefinitionRegistrar {
    @Override
    public void registerBeanDefinitions(
        AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
      AopConfigUtils.registerAutoProxyCreatorIfNecessary(registry);
    }
  }
}
