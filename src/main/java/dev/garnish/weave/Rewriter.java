package dev.garnish.weave;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.Method;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.implementation.Implementation;
import org.jspecify.annotations.Nullable;

/**
 * Adds the entry to a class's woven methods whenever the JVM retransforms it, whoever has asked for
 * that.
 */
final class Rewriter implements ClassFileTransformer {
  private final ByteBuddy byteBuddy =
      new ByteBuddy()
          .with(TypeValidation.DISABLED)
          // Only declared methods are woven, so the hierarchy need not be analysed.
          .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
          .with(Implementation.Context.Disabled.Factory.INSTANCE);

  /** For each class with woven methods: their numbers, by name and descriptor. */
  private final Map<Class<?>, Map<String, Integer>> woven = new ConcurrentHashMap<>();

  /** The JVM ignores what a transformer throws, so it is kept here for whoever asked. */
  private final Map<Class<?>, Throwable> failures = new ConcurrentHashMap<>();

  private static final ThreadLocal<Map<String, Integer>> REWRITING = new ThreadLocal<>();

  private final Advice advice =
      Advice.withCustomMapping()
          .bind(
              EntryAdvice.Id.class,
              (type, method, assigner, arguments, sort) ->
                  Advice.OffsetMapping.Target.ForStackManipulation.of(
                      REWRITING.get().get(keyOf(method))))
          .to(EntryAdvice.class);

  static String keyOf(Method method) {
    return keyOf(new MethodDescription.ForLoadedMethod(method));
  }

  static String keyOf(MethodDescription method) {
    return method.getInternalName() + method.getDescriptor();
  }

  /**
   * Gives each class the entries that it is to have from now on.
   *
   * @return the classes that could not be rewritten, each with the cause
   */
  Map<Class<?>, Throwable> rewrite(
      Instrumentation jvm, Map<Class<?>, Map<String, Integer>> wanted) {
    // One that loses its last entry comes through too, to keep its parameters' names.
    woven.putAll(wanted);
    failures.clear();
    if (!retransform(jvm, wanted.keySet()) && wanted.size() > 1) {
      // The JVM takes all or none, and does not say which one it minds.
      failures.clear();
      wanted.keySet().forEach(type -> retransform(jvm, Set.of(type)));
    }
    woven.values().removeIf(Map::isEmpty);
    Map<Class<?>, Throwable> refused = Map.copyOf(failures);
    failures.clear();
    return refused;
  }

  private boolean retransform(Instrumentation jvm, Set<Class<?>> types) {
    try {
      jvm.retransformClasses(types.toArray(Class<?>[]::new));
      return true;
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      types.forEach(type -> failures.put(type, e));
      return false;
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      String name,
      @Nullable Class<?> type,
      ProtectionDomain domain,
      byte[] bytes) {
    Map<String, Integer> methods = type == null ? null : woven.get(type);
    if (type == null || methods == null) {
      return null;
    }
    REWRITING.set(methods);
    try {
      return byteBuddy
          .decorate(type, ClassFileLocator.Simple.of(type.getName(), bytes))
          .visit(new ParameterNames())
          .visit(
              new AsmVisitorWrapper.ForDeclaredMethods()
                  .method(method -> methods.containsKey(keyOf(method)), advice))
          .make()
          .getBytes();
    } catch (RuntimeException | LinkageError e) {
      failures.put(type, e);
      return null;
    } finally {
      REWRITING.remove();
    }
  }
}
