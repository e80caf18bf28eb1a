package dev.garnish.builtin.memoize;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.garnish.DecoratedMethod;
import dev.garnish.Memos;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the caches of a method by its name. */
public final class MemoCaches implements Memos {
  private static final Logger LOG = LoggerFactory.getLogger(MemoCaches.class);
  private static final boolean TRANSACTIONS =
      ClassUtils.isPresent(
          "org.springframework.transaction.support.TransactionSynchronizationManager",
          MemoCaches.class.getClassLoader());

  /** Weakly, since a layer ends with its options, or with the object that it decorates. */
  private final Set<MemoizeLayer> layers =
      Collections.newSetFromMap(
          Caffeine.newBuilder().weakKeys().<MemoizeLayer, Boolean>build().asMap());

  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  void add(MemoizeLayer layer) {
    layers.add(layer);
  }

  @Override
  public void forget(Class<?> type, String method, @Nullable Object... arguments) {
    List<MemoizeLayer> found = layersOf(type, method);
    List<Runnable> removals = new ArrayList<>();
    for (MemoizeLayer layer : found) {
      NamedArguments.readings(layer.method().method(), layer.method().type(), arguments)
          .forEach(reading -> removals.add(layer.forgetting(reading)));
    }
    if (removals.isEmpty() && !found.isEmpty()) {
      throw new IllegalArgumentException(
          "Cannot forget: the arguments do not fit the memoized "
              + found.get(0).method().method().toGenericString()
              + ".");
    }
    run(() -> removals.forEach(Runnable::run));
  }

  @Override
  public void clear(Class<?> type, String method) {
    List<MemoizeLayer> found = layersOf(type, method);
    run(() -> found.forEach(MemoizeLayer::clear));
  }

  private List<MemoizeLayer> layersOf(Class<?> given, String name) {
    Class<?> type =
        Proxy.isProxyClass(given) && given.getInterfaces().length > 0
            ? given.getInterfaces()[0]
            : ClassUtils.getUserClass(given);
    List<MemoizeLayer> found =
        layers.stream().filter(layer -> isNamed(layer.method(), type, name)).toList();
    if (found.isEmpty()) {
      if (Stream.concat(
              Stream.of(type.getMethods()), Stream.of(ReflectionUtils.getAllDeclaredMethods(type)))
          .map(Method::getName)
          .noneMatch(name::equals)) {
        throw new IllegalArgumentException(
            "Cannot forget: " + type.getName() + " has no method '" + name + "'.");
      }
      // No error, since settings can take the layer away, and a lazy bean has none yet.
      if (warned.add(type.getName() + "#" + name)) {
        LOG.warn(
            "{}#{} has no @Memoize at present, so there is nothing to forget.",
            type.getName(),
            name);
      }
    }
    return found;
  }

  private static boolean isNamed(DecoratedMethod method, Class<?> type, String name) {
    return (method.name().equals(name) || method.method().getName().equals(name))
        && type.isAssignableFrom(method.type());
  }

  private static void run(Runnable removal) {
    removal.run();
    if (TRANSACTIONS) {
      Transaction.afterIt(removal);
    }
  }

  /** Loaded only with spring-tx. */
  private static final class Transaction {
    /**
     * Until it ends, other calls can cache the old value, and its own a value that is rolled back.
     */
    static void afterIt(Runnable removal) {
      if (TransactionSynchronizationManager.isSynchronizationActive()) {
        TransactionSynchronizationManager.registerSynchronization(
            new TransactionSynchronization() {
              @Override
              public int getOrder() {
                return HIGHEST_PRECEDENCE;
              }

              /** Ahead of the application's own callbacks, which may read the value. */
              @Override
              public void afterCommit() {
                removal.run();
              }

              @Override
              public void afterCompletion(int status) {
                removal.run();
              }
            });
      }
    }
  }
}
