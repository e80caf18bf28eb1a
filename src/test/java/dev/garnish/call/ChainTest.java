package dev.garnish.call;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.annotation.CallCount;
import dev.garnish.annotation.Guard;
import dev.garnish.annotation.Logging;
import dev.garnish.annotation.LoginCheck;
import dev.garnish.annotation.Memoize;
import dev.garnish.annotation.Timing;
import dev.garnish.engine.LayerView;
import dev.garnish.testing.Accounts;
import dev.garnish.testing.App;
import dev.garnish.testing.Wrap;
import java.lang.annotation.Retention;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.AliasFor;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionAspectSupport;

class ChainTest {

  @Timing
  @Logging
  @Retention(RUNTIME)
  @interface Observed {
    @AliasFor(annotation = Logging.class, attribute = "value")
    String label() default "";
  }

  @Observed(label = "deep")
  @Guard("true")
  @Guard("!false")
  @Retention(RUNTIME)
  @interface Checked {}

  static class Stacks {
    @Wrap("outer")
    @Wrap("inner")
    public String repeated() {
      return "x";
    }

    @CallCount
    @Memoize
    public int countOverCache(int n) {
      return n;
    }

    @Memoize
    @CallCount
    public int cacheOverCount(int n) {
      return n;
    }

    @Wrap
    @Checked
    @CallCount
    @LoginCheck
    public String composed() {
      return "x";
    }

    @Observed(label = "composed")
    @Logging("direct")
    public String restated() {
      return "x";
    }
  }

  @Test
  void theFirstWrittenIsOutermost() {
    try (App app = App.plain(Stacks.class, Wrap.Wrapper.class).start()) {
      Stacks stacks = app.bean(Stacks.class);
      for (int i = 0; i < 3; i++) {
        stacks.countOverCache(7);
        stacks.cacheOverCount(7);
      }

      assertThat(stacks.repeated()).isEqualTo("outer(inner(x))");
      assertThat(app.layers("#countOverCache").get(0).state()).containsEntry("count", 3L);
      assertThat(app.layers("#cacheOverCount").get(1).state()).containsEntry("count", 1L);
    }
  }

  @Test
  void aComposedAnnotationExpandsInPlaceAndTheLoginCheckGoesFirst() {
    try (App app = App.plain(Stacks.class, Wrap.Wrapper.class).start()) {
      assertThat(app.stack("#composed"))
          .containsExactly(
              "login-check", "wrap", "timing", "logging", "guard", "guard", "call-count");
      assertThat(app.layers("#composed").get(3).options().get("value").value()).isEqualTo("deep");
      assertThat(app.stack("#restated")).containsExactly("timing", "logging");
      assertThat(app.layers("#restated").get(1).options().get("value").value()).isEqualTo("direct");
    }
  }

  @Test
  void decorationHappensOnceBeforeAnyCall() {
    try (App app = App.plain(Stacks.class, Wrap.Wrapper.class).start()) {
      AtomicInteger built = app.bean(Wrap.Wrapper.class).built;
      assertThat(built).hasValue(3);

      app.turn("wrap", "", false);
      assertThat(app.bean(Stacks.class).repeated()).isEqualTo("x");
      app.turn("wrap", "", true);
      assertThat(app.bean(Stacks.class).repeated()).isEqualTo("outer(inner(x))");
      assertThat(built).hasValue(3);
    }
  }

  interface Finder<T> {
    @Wrap("interface")
    String find(T key);

    @Wrap("default")
    default String name() {
      return "x";
    }
  }

  abstract static class Base<T> {
    @Wrap("base")
    public abstract String save(T value);

    @Wrap("inherited")
    public String describe(T value) {
      return "x";
    }

    @LoginCheck(roles = "ADMIN")
    public abstract String erase();
  }

  public static class Names extends Base<String> implements Finder<String> {
    @Override
    @Wrap("interface")
    public String find(String key) {
      return key;
    }

    @Override
    public String save(String value) {
      return value;
    }

    public String save(Integer overload) {
      return "x";
    }

    @Override
    @LoginCheck
    public String erase() {
      return "x";
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "spring.aop.proxy-target-class=true",
        "spring.aop.proxy-target-class=false",
        "spring.aop.auto=false"
      })
  void inheritedAndGenericDeclarationsCountOnce(String proxyMode) {
    try (App app = App.plain(Names.class, Wrap.Wrapper.class).with(proxyMode).start()) {
      Names names = app.bean(Names.class);
      Base<String> base = names;
      Finder<String> finder = names;

      assertThat(List.of(names.find("x"), finder.find("x"))).containsOnly("interface(x)");
      assertThat(List.of(names.save("x"), base.save("x"))).containsOnly("base(x)");
      assertThat(List.of(names.describe("x"), base.describe("x"))).containsOnly("inherited(x)");
      assertThat(names.name()).isEqualTo("default(x)");
      assertThat(names.save(1)).isEqualTo("x");
      assertThatThrownBy(() -> Accounts.as("user", names::erase))
          .hasMessage("Your account lacks the role that this needs.");
    }
  }

  static class Parent {
    public String inherited() {
      return "x";
    }
  }

  @Wrap("class")
  @Timing(slow = "1h")
  static class Child extends Parent {
    @CallCount
    @Timing
    public String own() {
      return "x";
    }

    @Wrap("method")
    public String replaced() {
      return "x";
    }

    String internal() {
      return "x";
    }

    @Override
    public String toString() {
      return "x";
    }
  }

  @Test
  void aClassAnnotationCoversPublicMethodsAndYieldsToTheMethods() {
    try (App app = App.plain(Child.class, Wrap.Wrapper.class).start()) {
      Child child = app.bean(Child.class);

      assertThat(List.of(child.inherited(), child.replaced(), child.internal(), child.toString()))
          .containsExactly("class(x)", "method(x)", "x", "x");
      assertThat(app.stack("#own")).containsExactly("wrap", "call-count", "timing");
      assertThat(app.layers("#own").get(2).options().get("slow"))
          .isEqualTo(new LayerView.OptionView("1h", "class", ""));
    }
  }

  @Decoration
  @Retention(RUNTIME)
  @interface ForEach {
    String[] value();
  }

  @EnableTransactionManagement
  @EnableCaching
  @EnableMethodSecurity
  static class Infrastructure {
    @Bean
    PlatformTransactionManager transactions() {
      return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
    }

    @Bean
    CacheManager caches() {
      return new ConcurrentMapCacheManager();
    }

    @Bean
    Decorator<ForEach> forEach() {
      return (options, method) ->
          call -> {
            List<Object> results = new ArrayList<>();
            for (String argument : options.value()) {
              results.addAll((List<?>) call.proceed(argument));
            }
            return results;
          };
    }
  }

  static class Work {
    @ForEach({"a", "b"})
    @Transactional
    public List<Object> write(String text) {
      return List.of(text, TransactionAspectSupport.currentTransactionStatus());
    }

    @CallCount
    @Cacheable("names")
    @PreAuthorize("hasRole('ADMIN')")
    public String read() {
      return "x";
    }
  }

  @Test
  void proceedingTwiceAboveTransactionalMakesTwoTransactions() {
    try (App app = App.plain(Work.class, Infrastructure.class).start()) {
      List<Object> results = app.bean(Work.class).write("ignored");

      assertThat(results).hasSize(4).doesNotHaveDuplicates().contains("a", "b");
      assertThat(results)
          .filteredOn(TransactionStatus.class::isInstance)
          .allMatch(status -> ((TransactionStatus) status).isNewTransaction());
    }
  }

  @ParameterizedTest
  @CsvSource({"1000, 2", "0, 3"})
  void theAdvisorSitsInsideMethodSecurityAndOutsideCachingUnlessMoved(int order, long counted) {
    try (App app =
        App.plain(Work.class, Infrastructure.class).with("garnish.order=" + order).start()) {
      Work work = app.bean(Work.class);
      Accounts.as("admin", work::read);
      Accounts.as("admin", work::read);
      assertThatThrownBy(() -> Accounts.as("user", work::read))
          .isInstanceOf(AuthorizationDeniedException.class);

      assertThat(app.layers("#read").get(0).state()).containsEntry("count", counted);
    }
  }

  interface Client {
    @Wrap("client")
    String fetch();
  }

  static class Clients implements FactoryBean<Client> {
    @Override
    public Client getObject() {
      return ProxyFactory.getProxy(Client.class, (MethodInterceptor) invocation -> "x");
    }

    @Override
    public Class<?> getObjectType() {
      return Client.class;
    }
  }

  @Test
  void aBeanThatIsOnlyAnInterfacesProxyIsDecoratedUnderThatName() {
    try (App app = App.plain(Clients.class, Wrap.Wrapper.class).start()) {
      assertThat(app.stack("$Client#fetch")).containsExactly("wrap");
      assertThat(app.bean(Client.class).fetch()).isEqualTo("client(x)");
    }
  }

  static class EarlyCaller {
    final String seen;

    EarlyCaller(Stacks stacks) {
      seen = stacks.repeated();
    }
  }

  @Test
  void aCallMadeWhileBeansAreCreatedIsDecorated() {
    try (App app =
        App.plain(EarlyCaller.class, Stacks.class, Wrap.Wrapper.class)
            .with(
                "garnish.rules[0].methods=*.repeated", "garnish.rules[0].decorators.wrap.value=set")
            .start()) {
      assertThat(app.bean(EarlyCaller.class).seen).isEqualTo("set(set(x))");
    }
  }
}
