package dev.garnish.weave;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.garnish.engine.MethodSite;
import dev.garnish.scan.ClassScan;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.util.function.ThrowingSupplier;

/** Which objects in this JVM are beans, and of which context. It keeps none of them alive. */
final class WovenBeans {
  private static final Cache<Object, Adoption> BY_OBJECT =
      Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

  /**
   * For classes whose objects can come back from a stored session without the container seeing
   * them. The newest first.
   */
  private static final Deque<Adoption> BY_CLASS = new ConcurrentLinkedDeque<>();

  private WovenBeans() {}

  /** One bean, or with no referent every object of a class. */
  static final class Adoption extends WeakReference<@Nullable Object> {
    private final Weaving context;
    private final ClassScan scan;
    private final @Nullable String relay;

    /** Null until Spring is about to destroy the bean. */
    private volatile @Nullable Destruction destruction;

    private record Destruction(Thread thread, Set<String> methods) {}

    Adoption(@Nullable Object bean, Weaving context, ClassScan scan, @Nullable String relay) {
      super(bean);
      this.context = context;
      this.scan = scan;
      this.relay = relay;
    }

    /**
     * Spring calls a destroy method past any proxy, so what that calls on {@code this} has no
     * layers either.
     */
    boolean isInDestroyMethod() {
      Destruction begun = destruction;
      return begun != null
          && begun.thread().equals(Thread.currentThread())
          && StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
              .walk(
                  frames ->
                      frames.anyMatch(
                          frame ->
                              begun.methods().contains(frame.getMethodName())
                                  && frame
                                      .getDeclaringClass()
                                      .isAssignableFrom(scan.objectClass())));
    }

    void beginDestruction(Set<String> methods) {
      destruction = new Destruction(Thread.currentThread(), methods);
    }

    @Nullable MethodSite siteOf(Method invoked) {
      return context.sitesOf(scan).find(invoked);
    }

    @Nullable WovenSite siteOf(WovenMethod method) {
      MethodSite site = siteOf(method.declaration());
      return site == null
          ? null
          : new WovenSite(method, site, site.declarations().indexOf(method.declaration()), relay);
    }
  }

  static void adopt(Object bean, Adoption adoption) {
    BY_OBJECT.asMap().putIfAbsent(bean, adoption);
  }

  static void adoptAll(Adoption adoption) {
    if (BY_CLASS.stream()
        .noneMatch(
            known ->
                known.context.equals(adoption.context)
                    && known.scan.objectClass() == adoption.scan.objectClass())) {
      BY_CLASS.addFirst(adoption);
    }
  }

  static @Nullable Adoption adoptionOf(Object object) {
    Adoption own = BY_OBJECT.getIfPresent(object);
    if (own != null || !(object instanceof Serializable)) {
      return own;
    }
    return BY_CLASS.stream()
        .filter(known -> known.scan.objectClass() == object.getClass())
        .findFirst()
        .orElse(null);
  }

  /**
   * For a proxy that is no bean, such as that of a lazy injection point. A final method runs on it.
   */
  static @Nullable Adoption adoptionBehind(Advised proxy) {
    Object target = ThrowingSupplier.of(proxy.getTargetSource()::getTarget).get();
    Adoption own = target == null ? null : adoptionOf(target);
    return own == null && target instanceof Advised inner ? adoptionBehind(inner) : own;
  }

  private static void release(Object bean) {
    Adoption adoption = BY_OBJECT.asMap().remove(bean);
    if (adoption != null) {
      adoption.clear();
    }
  }

  static void releaseAll(Weaving context) {
    BY_CLASS.removeIf(adoption -> adoption.context.equals(context));
    BY_OBJECT
        .asMap()
        .forEach(
            (bean, adoption) -> {
              if (adoption.context.equals(context)) {
                release(bean);
              }
            });
    BY_OBJECT.cleanUp();
  }
}
