package dev.garnish.weave;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.Garnish;
import dev.garnish.annotation.CallCount;
import dev.garnish.engine.Registry;
import dev.garnish.testing.App;
import dev.garnish.testing.Wrap;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.instrument.ClassFileTransformer;
import java.lang.ref.WeakReference;
import java.security.ProtectionDomain;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.annotation.Bean;
import org.springframework.core.OverridingClassLoader;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ReflectionUtils;

/** {@code @Wrap} brackets a result once for each time that a call meets it. */
class WeavingTest {
  private static App.Builder woven(Class<?>... beans) {
    return App.plain(beans).and(Wrap.Wrapper.class).with("garnish.weaving=true");
  }

  static final class Closed {
    final String inConstructor = hidden();

    String self() {
      return open() + hidden() + shared();
    }

    Supplier<String> reference() {
      return this::hidden;
    }

    @Wrap("open")
    public final String open() {
      return "";
    }

    @Wrap("hidden")
    private String hidden() {
      return "";
    }

    @Wrap("static")
    static String shared() {
      return "";
    }

    @Wrap("r")
    synchronized String recurse(long depth, String... rest) {
      return depth == 0 ? String.join("", rest) : recurse(depth - 1, rest);
    }

    @CallCount
    void nothing() throws IOException {
      throw new IOException("own");
    }
  }

  @Test
  void everyKindOfCallMeetsItsLayersAndNoProxyIsMade() {
    try (App app = woven(Closed.class).with("garnish.strict=true").start()) {
      Closed bean = app.bean(Closed.class);

      assertThat(bean.self()).isEqualTo("open()hidden()static()");
      assertThat(bean.reference().get()).isEqualTo("hidden()");
      assertThat(bean.recurse(2, "a", "b")).isEqualTo("r(r(r(ab)))");
      assertThatThrownBy(bean::nothing).isExactlyInstanceOf(IOException.class);
      assertThat(bean.inConstructor).isEmpty();
      assertThat(new Closed().self()).as("no bean").isEqualTo("static()");
      assertThat(app.bean(Garnish.class).supplier(bean::open).build().get()).isEqualTo("open()");
    }
    assertThat(Closed.shared()).isEmpty();
  }

  interface Finder<T> {
    T find(T key);

    @Wrap("default")
    default String name() {
      return "";
    }
  }

  static class Base implements Finder<String> {
    @Override
    @Wrap
    public String find(String key) {
      return key.isEmpty() ? "" : "base" + find("");
    }
  }

  static class Derived extends Base {
    @Override
    public String find(String key) {
      return key.isEmpty() ? "end" : super.find(key) + super.find("");
    }

    String around() {
      return super.find("");
    }
  }

  @Test
  void anOverrideItsSuperCallAndABridgeAreOneCall() {
    try (App app = woven(Derived.class).start()) {
      Finder<String> throughBridge = app.bean(Derived.class);

      assertThat(throughBridge.find("x")).isEqualTo("wrap(basewrap(end))");
      assertThat(app.bean(Derived.class).around()).isEqualTo("wrap()");
      assertThat(throughBridge.name()).isEqualTo("default()");
    }
  }

  @Decoration
  @Retention(RUNTIME)
  @interface HereAndThere {}

  @EnableTransactionManagement
  static class Infrastructure {
    @Bean
    PlatformTransactionManager transactions() {
      return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
    }

    @Bean
    Decorator<HereAndThere> hereAndThere() {
      return (options, method) ->
          call -> {
            FutureTask<Object> there =
                new FutureTask<>(
                    () -> {
                      try {
                        return call.proceed();
                      } catch (Throwable e) {
                        throw new IllegalStateException(e);
                      }
                    });
            new Thread(there).start();
            return TransactionSynchronizationManager.isActualTransactionActive()
                + ":"
                + call.proceed()
                + there.get();
          };
    }
  }

  static class Ledger {
    @HereAndThere
    @Wrap
    @Transactional
    public String write() {
      return String.valueOf(TransactionSynchronizationManager.isActualTransactionActive());
    }

    public String self() {
      return write();
    }

    @Wrap
    public final String sealed() {
      return "";
    }
  }

  @Test
  void aCallMeetsItsLayersAtTheProxyIfItCameThroughOneAndElseInTheMethod() {
    try (App app = woven(Ledger.class, Infrastructure.class).start()) {
      Ledger ledger = app.bean(Ledger.class);

      assertThat(ledger.write()).isEqualTo("false:wrap(true)wrap(true)");
      assertThat(ledger.self()).isEqualTo("false:wrap(false)wrap(false)");
      assertThat(ledger.sealed()).isEqualTo("wrap()");
    }
  }

  static class Plain {
    public void named(int count) {}

    public int visible() {
      return helper() + utility();
    }

    private int helper() {
      return 1;
    }

    static int utility() {
      return 1;
    }
  }

  /** Whether the method has Garnish's entry now. */
  private static boolean isWoven(Class<?> type, String name) {
    return WovenMethodTable.isWoven(ReflectionUtils.findMethod(type, name));
  }

  @Test
  void anyBeanCanBeAttachedToAndGetsItsCodeBackAndAHiddenMethodGoesByItsExactName()
      throws Exception {
    try (App app = woven(Plain.class).start()) {
      assertThat(isWoven(Plain.class, "visible")).isFalse();
      app.turn("call-count", "WeavingTest.Plain.*l*", true);
      app.turn("call-count", "*Plain.helper", true);
      app.bean(Plain.class).visible();

      assertThat(app.bean(Registry.class).methods())
          .map(view -> view.method().replaceFirst(".*#", "") + view.decorators().get(0).state())
          .containsExactly("helper{count=1}", "visible{count=1}");
      app.turn("call-count", "", false);
      assertThat(List.of(isWoven(Plain.class, "visible"), isWoven(Plain.class, "helper")))
          .containsOnly(false);
      assertThat(Plain.class.getDeclaredMethod("named", int.class).getParameters()[0].getName())
          .isEqualTo("count");
    }
  }

  static class Names extends ArrayList<String> {}

  @Test
  void whatCannotBeWovenIsInTheAccountAndAProtectionThereIsAnError() {
    assertThat(
            woven(Names.class)
                .with(
                    "garnish.rules[0].methods=*Names.clear",
                    "garnish.rules[0].decorators.login-check.enabled=true")
                .failure())
        .contains("Names#clear (its code is in java.util.ArrayList");
  }

  static class Refused {
    public void run() {}
  }

  @Test
  void aClassThatTheJvmRefusesSpoilsTheWholeChange() {
    ClassFileTransformer spoiler =
        new ClassFileTransformer() {
          @Override
          public byte[] transform(
              ClassLoader loader,
              String name,
              Class<?> type,
              ProtectionDomain domain,
              byte[] bytes) {
            return type == Refused.class ? new byte[1] : null;
          }
        };
    try (App app = woven(Plain.class, Refused.class).start()) {
      WovenMethodTable.jvm().addTransformer(spoiler, true);

      assertThatThrownBy(() -> app.turn("timing", "dev.garnish.weave.*", true))
          .hasMessageContaining("Refused#run: decorators cannot run, because the JVM refused");
      assertThat(app.bean(Registry.class).methods()).isEmpty();
      assertThat(isWoven(Plain.class, "visible")).isFalse();
      assertThat(app.bean(Registry.class).reach().toString())
          .contains("the JVM refused to weave " + Refused.class.getName());
    } finally {
      WovenMethodTable.jvm().removeTransformer(spoiler);
    }
  }

  @Test
  void twoContextsEachKeepTheirOwnLayersAndAStaticMethodRunsOnesOnce() {
    try (App first =
        woven(Closed.class)
            .with(
                "garnish.rules[0].methods=*.open,*.shared",
                "garnish.rules[0].decorators.wrap.value=first")
            .start()) {
      Closed left;
      try (App second = woven(Closed.class).start()) {
        left = second.bean(Closed.class);
        assertThat(first.bean(Closed.class).open() + left.open()).isEqualTo("first()open()");
        assertThat(Closed.shared()).isEqualTo("static()");
      }

      assertThat(first.bean(Closed.class).open() + left.open()).isEqualTo("first()");
      assertThat(Closed.shared()).isEqualTo("first()");
    }
    assertThat(isWoven(Closed.class, "open")).isFalse();
  }

  static class Spied {
    @Wrap
    public String real() {
      return "real";
    }
  }

  static class Doubles {
    @Bean
    Spied spy() {
      return Mockito.spy(new Spied());
    }

    @Bean
    Spied mock() {
      return Mockito.mock(Spied.class);
    }
  }

  @Test
  void aSpyMeetsItsLayersOnceAndAMockHasNone() {
    try (App app = woven(Closed.class, Doubles.class).start()) {
      Spied spy = app.context().getBean("spy", Spied.class);

      assertThat(spy.real()).isEqualTo("wrap(real)");
      assertThat(Mockito.mockingDetails(spy).getInvocations()).hasSize(1);
      assertThat(app.context().getBean("mock", Spied.class).real()).isNull();
    }
  }

  @Test
  void attachingAndDetachingFailsNoCall() throws Exception {
    try (App app = woven(Plain.class).start()) {
      Plain bean = app.bean(Plain.class);
      AtomicBoolean running = new AtomicBoolean(true);
      FutureTask<Boolean> caller =
          new FutureTask<>(
              () -> {
                boolean right = true;
                while (running.get()) {
                  right &= bean.visible() == 2;
                  Thread.yield();
                }
                return right;
              });
      new Thread(caller).start();
      try {
        for (int i = 0; i < 10; i++) {
          app.turn("call-count", "*Plain.visible", true);
          app.turn("call-count", "*Plain.visible", false);
        }
      } finally {
        running.set(false);
      }

      assertThat(caller.get()).isTrue();
    }
  }

  @Test
  void aRestartLeavesNothingOfItsClassLoaderBehind() throws Exception {
    try (App other = woven(Closed.class).start()) {
      WeakReference<ClassLoader> loader = runInOwnLoader();

      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                ReflectionUtils.clearCache();
                // Spring's and Garnish's caches are soft, and an allocation that cannot succeed
                // clears them.
                catchThrowable(() -> new long[Integer.MAX_VALUE - 8].clone());
                System.gc();
                return loader.refersTo(null);
              });
      assertThat(other.bean(Closed.class).open()).isEqualTo("open()");
    }
  }

  private static WeakReference<ClassLoader> runInOwnLoader() throws Exception {
    ClassLoader own =
        new OverridingClassLoader(WeavingTest.class.getClassLoader()) {
          @Override
          protected boolean isEligibleForOverriding(String name) {
            return name.equals(Restarted.class.getName());
          }
        };
    Class<?> type = own.loadClass(Restarted.class.getName());
    try (App app = woven().init(context -> context.registerBean(type)).start()) {
      assertThat(((Supplier<?>) app.bean(type)).get()).isEqualTo("wrap(wrap())");
    }
    return new WeakReference<>(own);
  }

  @Test
  void withoutByteBuddyStartUpNamesTheDependencies() {
    assertThat(
            woven()
                .init(context -> context.setClassLoader(new FilteredClassLoader("net.bytebuddy")))
                .failure())
        .contains("net.bytebuddy:byte-buddy-agent");
  }
}
