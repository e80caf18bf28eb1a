package dev.garnish.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.garnish.autoconfigure.GarnishAutoConfiguration;
import dev.garnish.demo.DemoApplication;
import dev.garnish.engine.LayerView;
import dev.garnish.engine.Registry;
import dev.garnish.live.Overrides;
import dev.garnish.scan.DecorationException;
import dev.garnish.settings.SettingsException;
import dev.garnish.settings.StoredOverride;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.data.redis.RedisReactiveAutoConfiguration;
import org.springframework.boot.autoconfigure.data.redis.RedisRepositoriesAutoConfiguration;
import org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** A real Spring Boot application around a few beans, and nothing of the demo. */
public final class App implements AutoCloseable {
  private static final String BOOT = "org.springframework.boot.autoconfigure.";
  private static final List<String> SECURITY =
      List.of(
          BOOT + "security.servlet.SecurityAutoConfiguration",
          BOOT + "security.servlet.UserDetailsServiceAutoConfiguration",
          "org.springframework.boot.actuate.autoconfigure.security.servlet.ManagementWebSecurityAutoConfiguration");

  private final ConfigurableApplicationContext context;

  @ImportAutoConfiguration({AopAutoConfiguration.class, GarnishAutoConfiguration.class})
  static class Plain {
    @Bean
    @ConditionalOnMissingBean
    MeterRegistry meters() {
      return new SimpleMeterRegistry();
    }
  }

  @EnableAutoConfiguration(
      exclude = {
        DataSourceAutoConfiguration.class,
        RedisRepositoriesAutoConfiguration.class,
        RedisReactiveAutoConfiguration.class
      })
  static class Web {}

  private App(ConfigurableApplicationContext context) {
    this.context = context;
  }

  /** Without a web server. */
  public static Builder plain(Class<?>... beans) {
    return new Builder(Plain.class, beans).with("spring.main.web-application-type=none");
  }

  /** On Tomcat, with Actuator open for writing and without Spring Security's filters. */
  public static Builder web(Class<?>... beans) {
    return server(beans).with("spring.autoconfigure.exclude=" + String.join(",", SECURITY));
  }

  /** As {@link #web}, behind {@link Accounts}. */
  public static Builder secured(Class<?>... beans) {
    return server(beans).and(Accounts.class);
  }

  private static Builder server(Class<?>... beans) {
    return new Builder(Web.class, beans)
        .with(
            "server.address=127.0.0.1",
            "server.port=0",
            "server.shutdown=immediate",
            "management.health.redis.enabled=false",
            "management.endpoints.web.exposure.include=routes,decorators,prometheus",
            "management.endpoint.decorators.access=unrestricted");
  }

  /** The demo, with a database in memory. */
  public static Builder demo() {
    return new Builder(DemoApplication.class)
        .with(
            "spring.config.name=application",
            "server.port=0",
            "server.shutdown=immediate",
            "spring.datasource.url=jdbc:h2:mem:" + UUID.randomUUID());
  }

  /** An application that is yet to be started. */
  public static final class Builder {
    private final SpringApplicationBuilder application;
    private final Map<String, String> properties = new LinkedHashMap<>();

    private Builder(Class<?> base, Class<?>... beans) {
      application =
          new SpringApplicationBuilder(beans)
              .sources(base)
              .bannerMode(Banner.Mode.OFF)
              .logStartupInfo(false)
              .registerShutdownHook(false);
      with("spring.config.name=none");
    }

    public Builder and(Class<?>... beans) {
      application.sources(beans);
      return this;
    }

    /** Each as {@code key=value}, as on the command line. */
    public Builder with(String... pairs) {
      Stream.of(pairs)
          .forEach(pair -> properties.put(pair.substring(0, pair.indexOf('=')), "--" + pair));
      return this;
    }

    public Builder init(ApplicationContextInitializer<GenericApplicationContext> initializer) {
      application.initializers(initializer);
      return this;
    }

    public Builder without(String key) {
      properties.remove(key);
      return this;
    }

    public Builder environment(Map<String, Object> variables) {
      StandardEnvironment environment = new StandardEnvironment();
      String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
      environment
          .getPropertySources()
          .replace(name, new SystemEnvironmentPropertySource(name, variables));
      application.environment(environment);
      return this;
    }

    public App start() {
      return new App(application.run(properties.values().toArray(String[]::new)));
    }

    /** The message with which Garnish stops start-up. */
    public String failure() {
      Throwable thrown = catchThrowable(() -> start().close());
      for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
        if (cause instanceof DecorationException || cause instanceof SettingsException) {
          return cause.getMessage();
        }
      }
      throw new AssertionError("Garnish did not stop start-up", thrown);
    }
  }

  public ConfigurableApplicationContext context() {
    return context;
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  public MeterRegistry meters() {
    return bean(MeterRegistry.class);
  }

  public Http http() {
    return new Http(
        "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port"));
  }

  public List<String> warnings() {
    return bean(Registry.class).warnings();
  }

  /** The layers of the one decorated method whose {@code class#method} ends so. */
  public List<LayerView> layers(String method) {
    List<Registry.MethodView> found =
        bean(Registry.class).methods().stream()
            .filter(view -> view.method().endsWith(method))
            .toList();
    assertThat(found).hasSizeLessThan(2);
    return found.isEmpty() ? List.of() : found.get(0).decorators();
  }

  public List<String> stack(String method) {
    return layers(method).stream()
        .map(layer -> layer.name() + (layer.enabled() ? "" : " off"))
        .toList();
  }

  /** Switches a decorator as an operator would; an empty pattern means everywhere. */
  public void turn(String decorator, String methods, boolean on) {
    bean(Overrides.class)
        .set(
            new StoredOverride(
                decorator, "", methods, String.valueOf(on), "", "test", Instant.now(), null));
  }

  @Override
  public void close() {
    context.close();
  }
}
