package hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.shop.Portal;
import dev.garnish.CallRefusedException;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Route;
import dev.garnish.annotation.Timing;
import jakarta.persistence.EntityManager;
import jakarta.validation.constraints.Size;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.jpa.repository.support.JpaEntityInformation;
import org.springframework.data.jpa.repository.support.SimpleJpaRepository;
import org.springframework.data.repository.Repository;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.stereotype.Controller;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.util.UriComponentsBuilder;

/** What the table, a rule or an override says is what the bean does. */
class TableAndBeanTest {

  @Test
  void anApplicationsOwnPackageIsNeverALibrary() {
    try (Host host =
        Host.web(Portal.class, Portal.Lobby.class)
            .attach("login-check", "com.sun.shop.*.ruled")
            .start()) {
      assertThat(List.of(host.get("/written"), host.get("/ruled")))
          .allMatch(answer -> answer.startsWith("401"));
    }
  }

  public static class Billing {
    @Transactional
    public boolean deleteAccount() {
      return TransactionSynchronizationManager.isActualTransactionActive();
    }

    public final void audit() {}
  }

  public static class Cleaner {
    public void deleteOld() {}
  }

  @Test
  void aRuleReachesARepositorysInheritedMethodsFromStartUp() {
    try (Host host =
        Host.web(Cleaner.class)
            .using(Host.Feature.JPA)
            .with("garnish.strict=true")
            .attach("login-check", "hosts.*.delete*")
            .attach("timing", "hosts.Owners.findByName,hosts.Owners.save,hosts.Archive.count")
            .start()) {
      Owners owners = host.bean(Owners.class);
      owners.save(new Owner("a"));
      owners.findByName("a");
      owners.count();
      host.bean(Archive.class).count();

      assertThatThrownBy(() -> owners.deleteById(1L)).isInstanceOf(CallRefusedException.class);
      assertThatThrownBy(host.bean(Archive.class)::deleteAll)
          .isInstanceOf(CallRefusedException.class);
      assertThat(
              List.of(
                  host.timed(Owners.class, "save"),
                  host.timed(Owners.class, "findByName"),
                  host.timed(Owners.class, "count"),
                  host.timed(Archive.class, "count")))
          .containsExactly(1L, 1L, 0L, 1L);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onePostTimesAnInheritedFindAllBeforeItsFirstCall(boolean lazy) {
    try (Host host =
        Host.web()
            .using(Host.Feature.JPA)
            .with("spring.main.lazy-initialization=" + lazy)
            .start()) {
      assertThat(host.attach("timing", "hosts.Owners.findAll")).startsWith("200");
      Owners owners = host.bean(Owners.class);
      owners.findAll();
      host.bean(Archive.class).findAll();

      assertThat(host.timed(Owners.class, "findAll")).isOne();
      assertThat(host.timed(Archive.class, "findAll")).isZero();
      assertThat(AopUtils.isAopProxy(AopProxyUtils.getSingletonTarget(owners)))
          .as("a second proxy")
          .isFalse();
    }
  }

  @Test
  void aWideOverrideSaysWhatItReachedAndWhatNot() {
    try (Host host = Host.web(Billing.class, Cleaner.class).using(Host.Feature.JPA).start()) {
      String reply = host.attach("timing", "hosts.TableAndBeanTest.*");

      assertThat(reply)
          .startsWith("200")
          .contains(
              "\"reached\":1",
              "Billing#audit (the method is final; or set garnish.weaving=true)",
              "Cleaner#deleteOld (it has no proxy; name its class in garnish.attachable");
      assertThat(host.bean(Billing.class).deleteAccount()).isTrue();
      assertThat(host.timed(Billing.class, "deleteAccount")).isOne();
      assertThat(host.json("/actuator/decorators", "$.methods[*].method"))
          .containsExactly(Billing.class.getName() + "#deleteAccount");
      String billing = "$.reach[?(@.type =~ /.*Billing/)]";
      assertThat(host.json("/actuator/decorators", billing + ".attachable[*]"))
          .containsExactly("deleteAccount");
      assertThat(host.json("/actuator/decorators", billing + ".notAttachable[*]"))
          .containsExactly(
              Map.of(
                  "reason",
                  "the method is final; or set garnish.weaving=true",
                  "methods",
                  List.of("audit")));
    }
  }

  public interface Greetings {
    @GetExchange("/hello")
    String hello(@RequestParam @Size(max = 3) String name);
  }

  @RestController
  static class Greeter {
    @GetMapping("/hello")
    String hello() {
      return "hello";
    }

    @Bean
    static Greetings greetings(Environment environment) {
      RestClient client =
          RestClient.builder()
              .baseUrl("http://127.0.0.1")
              .requestInterceptor(
                  (request, body, next) ->
                      next.execute(
                          new HttpRequestWrapper(request) {
                            @Override
                            public URI getURI() {
                              return UriComponentsBuilder.fromUri(request.getURI())
                                  .port(environment.getProperty("local.server.port"))
                                  .build()
                                  .toUri();
                            }
                          },
                          body))
              .build();
      return HttpServiceProxyFactory.builderFor(RestClientAdapter.create(client))
          .build()
          .createClient(Greetings.class);
    }
  }

  @Test
  void anHttpInterfaceClientCanBeAttachedTo() {
    try (Host host = Host.web(Greeter.class).start()) {
      assertThat(host.attach("timing", "*Greetings.hello")).startsWith("200");
      assertThat(host.bean(Greetings.class).hello("a")).isEqualTo("hello");
      assertThat(host.timed(Greetings.class, "hello")).isOne();
    }
  }

  @Validated
  public static class Undecorated {
    @Async
    @Transactional
    @Cacheable("work")
    @PreAuthorize("true")
    public void work() {}
  }

  @Timing
  public static class Decorated extends Undecorated {}

  @EnableAsync
  @EnableCaching
  @EnableMethodSecurity
  static class Advice {
    @Bean
    CacheManager caches() {
      return new ConcurrentMapCacheManager();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1000})
  void anAttachedDecoratorSitsWhereAWrittenOneDoes(int order) {
    try (Host host =
        Host.plain(Advice.class)
            .using(Host.Feature.JPA)
            .with("garnish.order=" + order)
            .init(
                context -> {
                  context.registerBean("joined", Undecorated.class);
                  context.registerBean("written", Decorated.class);
                })
            .start()) {
      Function<String, List<String>> advice =
          name ->
              Stream.of(((Advised) host.context().getBean(name)).getAdvisors())
                  .map(
                      advisor ->
                          advisor
                              .getAdvice()
                              .getClass()
                              .getName()
                              .replaceFirst("^dev.garnish.*", "Garnish"))
                  .toList();

      assertThat(advice.apply("joined"))
          .hasSizeGreaterThan(5)
          .containsOnlyOnce("Garnish")
          .isEqualTo(advice.apply("written"));
    }
  }

  public interface Stock {
    String level();
  }

  public static class Warehouse implements Stock {
    @Override
    @Route("/level")
    public String level() {
      return "7";
    }
  }

  static class LazyStock {
    @Bean
    @Lazy
    Stock stock() {
      return new Warehouse();
    }
  }

  @Test
  void aRouteThatStartUpCouldNotSeeIsWarnedOfOnceItsBeanIsMade() {
    try (Host host = Host.web(LazyStock.class).start()) {
      host.bean(Stock.class);

      assertThat(host.warnings())
          .singleElement()
          .asString()
          .contains("Warehouse#level: @Route is not served", "lazy @Bean");
    }
  }

  public static class Teller {
    @GetMapping("/till")
    @ResponseBody
    public String till() {
      return "till";
    }
  }

  @Controller
  public static class Counter extends Teller {}

  public static class NightCounter extends Counter {}

  static class LazyCounter {
    @Bean
    @Lazy
    Counter counter() {
      return new NightCounter();
    }
  }

  @Test
  void aRouteRuleHoldsForALazyControllerThatTurnsOutToBeASubclass() {
    try (Host host = Host.web(LazyCounter.class).attach("login-check", "/till").start()) {
      assertThat(host.get("/till")).startsWith("401");
      assertThatThrownBy(host.bean(Counter.class)::till).isInstanceOf(CallRefusedException.class);
    }
  }

  @EnableScheduling
  public static class Job {
    @Autowired Job me;

    @Scheduled(fixedDelay = 3_600_000)
    @CallCount
    public void run() {}
  }

  @Test
  void aTaskThatSpringSchedulesWithoutItsProxyIsWarnedOf() {
    try (Host host =
        Host.plain(Job.class).with("spring.main.allow-circular-references=true").start()) {
      assertThat(host.warnings())
          .singleElement()
          .asString()
          .contains("Job#run: decorators cannot run", "circular reference", "@Lazy");
    }
  }

  static class Aliases {
    @Bean
    Cleaner cleaner() {
      return new Cleaner();
    }

    @Bean
    Cleaner sweeper(Cleaner cleaner) {
      return cleaner;
    }
  }

  @Test
  void aBeanUnderASecondNameMeetsItsLayersOnce() {
    try (Host host = Host.plain(Aliases.class).attach("timing", "*.deleteOld").start()) {
      host.context().getBean("sweeper", Cleaner.class).deleteOld();

      assertThat(host.timed(Cleaner.class, "deleteOld")).isOne();
    }
  }

  @Test
  void springDataRestsRoutesAreListedAndCannotBeProtectedInSilence() {
    try (Host host = Host.web().using(Host.Feature.JPA, Host.Feature.DATA_REST).start()) {
      assertThat(host.json("/actuator/routes", "$.routes[?(@.handler =~ /.*data.rest.*/)].path"))
          .hasSizeGreaterThan(25)
          .contains("/{repository}", "/{repository}/{id}", "/profile");
    }
    assertThat(
            Host.web(Greeter.class)
                .using(Host.Feature.JPA, Host.Feature.DATA_REST)
                .attach("login-check", "/**")
                .failure())
        .contains("it is the framework's own");
  }

  public static class PriceService {
    public void price() {}
  }

  @Test
  void springdocIsALibraryToMethodPatternsAndItsRoutesCanStillBeProtected() {
    try (Host host =
        Host.web(PriceService.class)
            .using(Host.Feature.SPRINGDOC)
            .attach("timing", "*Service.*")
            .attach("login-check", "/v3/api-docs")
            .start()) {
      assertThat(host.warnings()).singleElement().asString().startsWith("@LoginCheck will refuse");
      assertThat(
              host.json(
                  "/actuator/decorators", "$.methods[?(@.decorators[0].name == 'timing')].method"))
          .containsExactly(PriceService.class.getName() + "#price");
      assertThat(host.get("/v3/api-docs")).startsWith("401");
    }
  }

  public interface Pets extends Repository<Owner, Long> {
    void deleteById(Long id);

    default void drop() {
      deleteById(1L);
    }
  }

  @EnableJpaRepositories(
      considerNestedRepositories = true,
      includeFilters =
          @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Pets.class))
  static class OnlyPets {}

  @Test
  void aRepositorysDefaultMethodMeetsTheProtectionOfWhatItCalls() {
    try (Host host =
        Host.plain(OnlyPets.class)
            .using(Host.Feature.JPA)
            .with("garnish.strict=true")
            .attach("login-check", "*Pets.deleteById")
            .start()) {
      assertThatThrownBy(host.bean(Pets.class)::drop).isInstanceOf(CallRefusedException.class);
    }
  }

  public static class CheckedBase<T, K> extends SimpleJpaRepository<T, K> {
    public CheckedBase(JpaEntityInformation<T, ?> entity, EntityManager entities) {
      super(entity, entities);
    }

    @Override
    @LoginCheck
    public void deleteAll() {}
  }

  @EnableJpaRepositories(repositoryBaseClass = CheckedBase.class)
  static class OwnBase {}

  @Test
  void aProtectionOnARepositorysBaseClassStopsStartUp() {
    assertThat(Host.plain(OwnBase.class).using(Host.Feature.JPA).failure())
        .contains("CheckedBase#deleteAll", "Write them on the interface");
  }

  public static class SelfRegistered {
    @Autowired
    void register(@Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping mapping)
        throws NoSuchMethodException {
      mapping.registerMapping(
          RequestMappingInfo.paths("/self").options(mapping.getBuilderConfiguration()).build(),
          this,
          getClass().getMethod("handle", int.class));
    }

    @Guard("#n > 0")
    public void handle(int n) {}
  }

  @Test
  void aHandlerThatWasRegisteredWithoutItsProxyMeetsItsLayers() {
    try (Host host = Host.web(SelfRegistered.class).start()) {
      assertThat(host.get("/self?n=0")).startsWith("400").contains("n > 0");
    }
  }

  @Test
  void aChildContextAddsItsRoutesAndMayHaveNoSettingsOfItsOwn() {
    try (Host parent = Host.plain(Cleaner.class).start()) {
      Supplier<Host.Builder> child =
          () -> Host.web(Warehouse.class).init(context -> context.setParent(parent.context()));
      try (Host host = child.get().start()) {
        assertThat(host.get("/level")).isEqualTo("200 7");
        assertThat(host.json("/actuator/routes", "$.routes[*].path")).contains("/level");
      }
      assertThat(child.get().attach("login-check", "/level").failure())
          .contains("Give them to the parent");
    }
  }

  @Lazy
  public static class CheckedJob {
    @Autowired CheckedJob me;

    @Scheduled(initialDelay = 3_600_000, fixedDelay = 1)
    @LoginCheck
    public void run() {}
  }

  @Test
  void aBeanThatIsRefusedIsNotLeftScheduled() {
    try (Host host =
        Host.plain(Job.class, CheckedJob.class)
            .with("spring.main.allow-circular-references=true")
            .start()) {
      assertThat(Host.messageOf(catchThrowable(() -> host.bean(CheckedJob.class))))
          .contains("CheckedJob#run");
      assertThat(host.bean(ScheduledAnnotationBeanPostProcessor.class).getScheduledTasks())
          .hasSize(1);
    }
  }

  public static class TimedStock implements Stock {
    @Override
    @Timing
    public String level() {
      return "7";
    }
  }

  @Test
  void aBeanCanBeCheckedWhileAnotherThreadIsMakingOne() {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    CompletableFuture<Void> release = new CompletableFuture<>();
    try (Host host =
        Host.plain()
            .with("spring.main.lazy-initialization=true")
            .init(
                context -> {
                  context.registerBean(
                      Stock.class, TimedStock::new, definition -> definition.setScope("prototype"));
                  context.registerBean(
                      Cleaner.class,
                      () -> {
                        entered.complete(null);
                        release.join();
                        return new Cleaner();
                      });
                })
            .start()) {
      CompletableFuture<Cleaner> slow = new CompletableFuture<>();
      new Thread(() -> slow.complete(host.bean(Cleaner.class))).start();
      entered.join();
      try {
        assertThat(CompletableFuture.supplyAsync(() -> host.bean(Stock.class).level()))
            .succeedsWithin(Duration.ofSeconds(20));
      } finally {
        release.complete(null);
      }
      assertThat(slow).succeedsWithin(Duration.ofMinutes(1));
    }
  }
}
