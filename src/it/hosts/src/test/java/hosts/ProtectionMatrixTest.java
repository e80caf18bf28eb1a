package hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.garnish.CallRefusedException;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.engine.Engine;
import dev.garnish.live.SettingsReloader;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ClassPathBeanDefinitionScanner;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.ResolvableType;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactoryBean;
import org.springframework.data.repository.Repository;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.RequestScope;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.SessionScope;

/**
 * The rule itself, for every way to make a bean and every way to place a protection: an anonymous
 * call is refused, or something fails and names the method. Never neither.
 */
class ProtectionMatrixTest {
  private static final String PATTERN = "hosts.*.countByName";

  public interface Vault {
    long countByName(String name);
  }

  @Component
  public static class Plain implements Vault {
    @Override
    public long countByName(String name) {
      return 1;
    }
  }

  @Component
  public static class Written implements Vault {
    @Override
    @LoginCheck
    public long countByName(String name) {
      return 1;
    }
  }

  public interface WrittenVault extends Vault {
    @Override
    @LoginCheck
    long countByName(String name);
  }

  public interface PlainRepository extends Repository<Owner, Long>, Vault {}

  public interface WrittenRepository extends Repository<Owner, Long>, WrittenVault {}

  public static class PlainTransactional extends Plain {
    @Transactional
    public void other() {}
  }

  public static class WrittenTransactional extends Written {
    @Transactional
    public void other() {}
  }

  public static class PlainFinal implements Vault {
    @Override
    public final long countByName(String name) {
      return 1;
    }
  }

  public static class WrittenFinal implements Vault {
    @Override
    @LoginCheck
    public final long countByName(String name) {
      return 1;
    }
  }

  public static class Circular {
    @Autowired Vault vault;
  }

  public static class PlainCircular extends Plain {
    @Autowired Circular other;
  }

  public static class WrittenCircular extends Written {
    @Autowired Circular other;
  }

  record Factory(Supplier<Vault> maker, Class<?> type, boolean isSingleton)
      implements FactoryBean<Vault> {
    @Override
    public Vault getObject() {
      return maker.get();
    }

    @Override
    public Class<?> getObjectType() {
      return type;
    }
  }

  static class Holder implements BeanPostProcessor {
    @Autowired Vault vault;
  }

  static class OrderedHolder extends Holder implements Ordered {
    @Override
    public int getOrder() {
      return 0;
    }
  }

  /** Wraps the bean in an object that is no Spring proxy, as tracing libraries do. */
  static class Wrapper implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      return bean instanceof Vault vault ? (Vault) vault::countByName : bean;
    }
  }

  static class EarlyWrapper extends Wrapper implements PriorityOrdered {
    @Override
    public int getOrder() {
      return 0;
    }
  }

  @EnableTransactionManagement(proxyTargetClass = false)
  static class Transactions {
    @Bean
    static PlatformTransactionManager transactions() {
      return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
    }
  }

  /** Registers the bean "vault" in one of the ways. */
  private record Maker(GenericApplicationContext context, boolean written) {
    Class<? extends Vault> type(String variant) {
      return ClassUtils.resolveClassName(
              ProtectionMatrixTest.class.getName() + (written ? "$Written" : "$Plain") + variant,
              null)
          .asSubclass(Vault.class);
    }

    Vault make() {
      return BeanUtils.instantiateClass(type(""));
    }

    Class<? extends Vault> face() {
      return written ? WrittenVault.class : Vault.class;
    }

    RootBeanDefinition define(Class<?> type, Supplier<?> supplier, String scope) {
      RootBeanDefinition definition = new RootBeanDefinition(type);
      definition.setInstanceSupplier(supplier);
      definition.setLazyInit(scope.equals("lazy"));
      definition.setScope(scope.equals("lazy") ? "singleton" : scope);
      context.registerBeanDefinition("vault", definition);
      return definition;
    }

    void define(String variant, String scope) {
      define(type(variant), null, scope);
    }

    void with(Class<?> other) {
      new AnnotatedBeanDefinitionReader(context).registerBean(other);
    }

    void register(String way) {
      context.addBeanFactoryPostProcessor(
          beans -> {
            beans.registerScope("request", new RequestScope());
            beans.registerScope("session", new SessionScope());
          });
      String[] words = way.split(", ");
      String scope = words.length > 1 ? words[1] : "singleton";
      switch (words[0]) {
        case "class" -> define("", scope);
        case "scanned" -> scan();
        case "by interface" -> define(Vault.class, this::make, scope);
        case "as Object" -> define(Object.class, this::make, scope);
        case "synthetic" -> define(type(""), null, scope).setSynthetic(true);
        case "final method" -> define("Final", scope);
        case "factory" ->
            define(Factory.class, () -> new Factory(this::make, type(""), true), scope);
        case "factory by interface" ->
            define(Factory.class, () -> new Factory(this::make, Vault.class, true), scope);
        case "factory of many" ->
            define(Factory.class, () -> new Factory(this::make, type(""), false), scope);
        case "finished object" -> context.getBeanFactory().registerSingleton("vault", make());
        case "JDK proxy" ->
            define(
                face(),
                () ->
                    Proxy.newProxyInstance(
                        getClass().getClassLoader(),
                        new Class<?>[] {face()},
                        (proxy, method, arguments) ->
                            method.getDeclaringClass() == Object.class
                                ? method.invoke(this, arguments)
                                : 1L),
                scope);
        case "client" ->
            define(
                face(), () -> ProxyFactory.getProxy(face(), (MethodInterceptor) call -> 1L), scope);
        case "frozen proxy" -> define(Vault.class, this::frozen, scope);
        case "repository" -> repository(scope);
        case "scoped proxy" -> {
          BeanDefinitionHolder target =
              new BeanDefinitionHolder(define(type(""), null, scope), "vault");
          context.removeBeanDefinition("vault");
          context.registerBeanDefinition(
              "vault",
              ScopedProxyUtils.createScopedProxy(target, context, true).getBeanDefinition());
        }
        case "second object" -> {
          AtomicInteger made = new AtomicInteger();
          define(Object.class, () -> made.getAndIncrement() == 0 ? new Object() : make(), scope);
          context.addApplicationListener((ContextRefreshedEvent event) -> context.getBean("vault"));
        }
        case "transactional" -> {
          define("Transactional", scope);
          with(Transactions.class);
        }
        case "circular" -> {
          define("Circular", scope);
          with(Circular.class);
        }
        case "for a post-processor" -> {
          define("", scope);
          with(Holder.class);
        }
        case "for an ordered post-processor" -> {
          define("", scope);
          with(OrderedHolder.class);
        }
        case "wrapped late" -> {
          define("", scope);
          with(Wrapper.class);
        }
        case "wrapped early" -> {
          define("", scope);
          with(EarlyWrapper.class);
        }
        default -> throw new IllegalArgumentException(way);
      }
    }

    private void scan() {
      ClassPathBeanDefinitionScanner scanner = new ClassPathBeanDefinitionScanner(context, false);
      scanner.addIncludeFilter(
          (reader, factory) -> reader.getClassMetadata().getClassName().equals(type("").getName()));
      scanner.setBeanNameGenerator((definition, registry) -> "vault");
      scanner.scan("hosts");
    }

    private Object frozen() {
      ProxyFactory factory = new ProxyFactory(make());
      factory.setProxyTargetClass(true);
      factory.setFrozen(true);
      return factory.getProxy();
    }

    private void repository(String scope) {
      RootBeanDefinition definition = define(JpaRepositoryFactoryBean.class, null, scope);
      definition.getConstructorArgumentValues().addGenericArgumentValue(type("Repository"));
      definition.setTargetType(
          ResolvableType.forClassWithGenerics(
              JpaRepositoryFactoryBean.class, type("Repository"), Owner.class, Long.class));
    }
  }

  @AfterEach
  void leaveRequest() {
    RequestContextHolder.resetRequestAttributes();
  }

  /**
   * In each column: the call is "refused", or "start"-up, the "change" or "making" the bean fails.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          scanned                                  | refused | refused | change
          class                                    | refused | refused | change
          class, lazy                              | refused | refused | change
          class, prototype                         | refused | refused | change
          class, request                           | refused | refused | change
          class, session                           | refused | refused | change
          scoped proxy, request                    | refused | refused | change
          scoped proxy, session                    | refused | refused | change
          by interface                             | refused | refused | change
          by interface, lazy                       | refused | refused | change
          by interface, prototype                  | refused | refused | change
          as Object, lazy                          | refused | start   | change
          second object, prototype                 | either  | start   | change
          synthetic                                | start   | start   | change
          synthetic, lazy                          | start   | start   | change
          final method                             | start   | start   | change
          factory                                  | refused | refused | change
          factory by interface                     | refused | refused | change
          factory of many                          | refused | refused | change
          finished object                          | start   | start   | change
          JDK proxy                                | refused | refused | change
          client                                   | refused | refused | refused
          frozen proxy                             | refused | refused | change
          repository                               | refused | refused | refused
          repository, lazy                         | refused | refused | change
          transactional                            | refused | refused | refused
          transactional, lazy                      | refused | refused | change
          circular                                 | refused | refused | change
          for a post-processor                     | refused | refused | change
          for an ordered post-processor            | start   | start   | change
          for an ordered post-processor, prototype | start   | start   | change
          wrapped late                             | refused | refused | change
          wrapped early                            | start   | start   | change
          wrapped early, lazy                      | making  | making  | change
          """)
  void aProtectionRunsOrSomethingFails(
      String way, String written, String rule, String reload, @TempDir Path folder)
      throws IOException {
    Path file = Files.createFile(folder.resolve("live.yml"));

    // Spring 7 decides anew for each class of a bean's objects, and Spring 6 only once.
    assertThat(outcome(host(way, true), null))
        .as("written")
        .matches(written.replace("either", "refused|making"));
    assertThat(outcome(host(way, false).attach("login-check", PATTERN), null))
        .as("rule")
        .isEqualTo(rule);
    assertThat(outcome(host(way, false).with("garnish.config-file=" + file), file))
        .as("reload")
        .isEqualTo(reload);
  }

  /** Weaving reaches a bean however it was made. */
  @ParameterizedTest(name = "{0}")
  @ValueSource(
      strings = {
        "scanned",
        "class, lazy",
        "class, prototype",
        "scoped proxy, session",
        "by interface, lazy",
        "synthetic",
        "final method",
        "factory of many",
        "finished object",
        "client",
        "frozen proxy",
        "repository",
        "transactional",
        "circular",
        "for an ordered post-processor",
        "for an ordered post-processor, prototype",
        "wrapped late",
        "wrapped early, lazy"
      })
  void withWeavingAProtectionRuns(String way, @TempDir Path folder) throws IOException {
    Path file = Files.createFile(folder.resolve("live.yml"));

    assertThat(outcome(host(way, true).with("garnish.weaving=true"), null))
        .as("written")
        .isEqualTo("refused");
    assertThat(
            outcome(
                host(way, false).with("garnish.weaving=true", "garnish.config-file=" + file), file))
        .as("reload")
        .isEqualTo("refused");
  }

  private static Host.Builder host(String way, boolean written) {
    Host.Builder host =
        Host.plain()
            .lean()
            .with(
                "spring.main.allow-circular-references=true",
                "spring.aop.proxy-target-class=false",
                "spring.data.jpa.repositories.enabled=false")
            .init(context -> new Maker(context, written).register(way));
    return way.startsWith("repository") ? host.using(Host.Feature.JPA) : host;
  }

  private static String outcome(Host.Builder builder, Path fileToChange) throws IOException {
    RequestContextHolder.setRequestAttributes(
        new ServletRequestAttributes(new MockHttpServletRequest()));
    String stage = "start";
    try (Host host = builder.start()) {
      if (fileToChange != null) {
        SettingsReloader reloader = host.bean(SettingsReloader.class);
        SettingsReloader.FileState before = reloader.fileState();
        Files.writeString(
            fileToChange,
            "garnish.rules: [{methods: '" + PATTERN + "', decorators.login-check.enabled: true}]");
        // The file counts as settled after so many polls, however quickly they come.
        await()
            .atMost(Duration.ofMinutes(1))
            .pollInterval(Duration.ofMillis(1))
            .until(
                () -> {
                  reloader.poll(host.bean(Engine.class));
                  return !reloader.fileState().equals(before);
                });
        if (reloader.fileState().error() != null) {
          return naming(reloader.fileState().error(), "change");
        }
      }
      stage = "making";
      ((Vault) host.context().getBean("vault")).countByName("x");
      return "OPEN";
    } catch (CallRefusedException refusal) {
      return refusal.status() == 401 ? "refused" : refusal.toString();
    } catch (RuntimeException failure) {
      return naming(Host.messageOf(failure), stage);
    }
  }

  private static String naming(String message, String stage) {
    assertThat(message).containsPattern("#countByName|countByName' matches no method");
    return stage;
  }
}
