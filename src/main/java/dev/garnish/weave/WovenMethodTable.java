package dev.garnish.weave;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.garnish.settings.Names;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * The JVM's woven methods. A method is woven while any context needs it, and the JVM holds
 * Garnish's transformer only while some method is. Changes take this class's lock; calls take none.
 */
final class WovenMethodTable {
  /**
   * By number. A number is never given to another method, since old code may still be on its way
   * in.
   */
  private static volatile @Nullable WovenMethod[] table = new WovenMethod[0];

  /**
   * So that weaving a method again gives the same code. Its values do not lead back to its keys.
   */
  @GuardedBy("WovenMethodTable.class")
  private static final Map<Class<?>, Map<String, Integer>> NUMBERS = new WeakHashMap<>();

  @GuardedBy("WovenMethodTable.class")
  private static final Map<Class<?>, String> REFUSED = new WeakHashMap<>();

  @GuardedBy("WovenMethodTable.class")
  private static final Map<Class<?>, Map<Method, WovenMethod>> WOVEN = new HashMap<>();

  @GuardedBy("WovenMethodTable.class")
  private static @Nullable Rewriter rewriter;

  @GuardedBy("WovenMethodTable.class")
  private static int numbered;

  private WovenMethodTable() {}

  static @Nullable WovenMethod method(int id) {
    @Nullable WovenMethod[] known = table;
    return id < known.length ? known[id] : null;
  }

  static synchronized boolean isWoven(Method method) {
    return WOVEN.getOrDefault(method.getDeclaringClass(), Map.of()).containsKey(method);
  }

  /** Attaches to this JVM, unless it was started with the agent. */
  static Instrumentation jvm() {
    return ByteBuddyAgent.install();
  }

  /** Why the class's code cannot be changed, if that is known. */
  static synchronized Optional<String> obstacle(Class<?> type) {
    if (!ClassUtils.isVisible(Woven.class, type.getClassLoader())
        || type.getClassLoader() == null) {
      return Optional.of(
          "its code is in "
              + type.getName()
              + ", whose class loader cannot see Garnish. Override the method");
    }
    if (!jvm().isModifiableClass(type)) {
      return Optional.of(
          "the JVM does not let the class of a lambda, or another hidden class, be woven. Make it a"
              + " class of its own");
    }
    return Optional.ofNullable(REFUSED.get(type));
  }

  /**
   * Weaves the methods for a context.
   *
   * @return the classes that were refused; none of their methods is newly woven
   */
  static synchronized Set<Class<?>> acquire(Weaving user, Collection<Method> methods) {
    Set<Method> fresh = new HashSet<>();
    for (Method method : methods) {
      Map<Method, WovenMethod> own =
          WOVEN.computeIfAbsent(method.getDeclaringClass(), type -> new HashMap<>());
      if (!own.containsKey(method)) {
        own.put(method, new WovenMethod(method));
        fresh.add(method);
      }
      List<Weaving> users = requireNonNull(own.get(method)).users();
      if (!users.contains(user)) {
        users.add(0, user);
      }
    }
    Map<Class<?>, Throwable> refused = rewrite(fresh);
    refused.forEach(
        (type, cause) ->
            REFUSED.put(
                type, "the JVM refused to weave " + type.getName() + ": " + Names.quote(cause)));
    release(
        user,
        fresh.stream().filter(method -> refused.containsKey(method.getDeclaringClass())).toList());
    return refused.keySet();
  }

  /** Gives a method its original code back, unless another context needs it. */
  static synchronized void release(Weaving user, Collection<Method> methods) {
    Set<Method> unwoven = new HashSet<>();
    for (Method method : methods) {
      Map<Method, WovenMethod> own = WOVEN.getOrDefault(method.getDeclaringClass(), Map.of());
      WovenMethod woven = own.get(method);
      if (woven != null && woven.users().remove(user) && woven.users().isEmpty()) {
        own.remove(method);
        unwoven.add(method);
      }
    }
    rewrite(unwoven); // If that fails the entry stays, and finds nothing to do.
  }

  static synchronized void forgetClosedContext() {
    WOVEN.values().forEach(methods -> methods.values().forEach(WovenMethod::forget));
  }

  /** Puts Garnish's entry outside the code that later transformers have added. */
  static synchronized void goOutermost(Collection<Class<?>> types) {
    if (rewriter != null) {
      jvm().removeTransformer(rewriter);
      jvm().addTransformer(rewriter, true);
      Set<Method> woven = new HashSet<>();
      for (Class<?> type : types) {
        woven.addAll(WOVEN.getOrDefault(type, Map.of()).keySet());
      }
      rewrite(woven);
    }
  }

  private static synchronized Map<Class<?>, Throwable> rewrite(Set<Method> changed) {
    if (changed.isEmpty()) {
      return Map.of();
    }
    Map<Class<?>, Map<String, Integer>> wanted = new HashMap<>();
    changed.forEach(
        method -> wanted.computeIfAbsent(method.getDeclaringClass(), WovenMethodTable::numbersIn));
    @Nullable WovenMethod[] next = Arrays.copyOf(table, numbered);
    changed.forEach(
        method ->
            next[numberOf(method)] =
                WOVEN.getOrDefault(method.getDeclaringClass(), Map.of()).get(method));
    table = next;
    WOVEN.values().removeIf(Map::isEmpty);
    Rewriter current = rewriter;
    if (current == null) {
      current = new Rewriter();
      jvm().addTransformer(current, true);
    }
    Map<Class<?>, Throwable> refused = current.rewrite(jvm(), wanted);
    if (WOVEN.isEmpty()) {
      jvm().removeTransformer(current);
    }
    rewriter = WOVEN.isEmpty() ? null : current;
    return refused;
  }

  private static synchronized Map<String, Integer> numbersIn(Class<?> type) {
    return WOVEN.getOrDefault(type, Map.of()).keySet().stream()
        .collect(Collectors.toMap(Rewriter::keyOf, WovenMethodTable::numberOf));
  }

  private static synchronized int numberOf(Method method) {
    Map<String, Integer> numbers =
        NUMBERS.computeIfAbsent(method.getDeclaringClass(), type -> new HashMap<>());
    Integer known = numbers.putIfAbsent(Rewriter.keyOf(method), numbered);
    return known != null ? known : numbered++;
  }
}
