package dev.garnish.web;

import static java.util.Objects.requireNonNull;

import dev.garnish.engine.MethodSite;
import dev.garnish.scan.ProxyTargets;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.core.KotlinReflectionParameterNameDiscoverer;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Gives a Kotlin handler's layers the defaults of the arguments that a request left out. Spring MVC
 * has null for those, and Kotlin works them out only on its way into the function: in a static
 * method named {@code <function>$default}, which takes a mask of the missing arguments.
 */
final class KotlinDefaults {
  private static final ClassValue<Map<Method, Optional<KotlinDefaults>>> KNOWN =
      new ClassValue<>() {
        @Override
        protected Map<Method, Optional<KotlinDefaults>> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private final DefaultsProbe probe;
  private final Class<?>[] types;

  /** 1 if the first of the types is the controller's, and 0 for a static function. */
  private final int first;

  /** 1 for an extension function, whose receiver has no place in the mask. */
  private final int unmasked;

  private KotlinDefaults(Method function, Method defaults) {
    this.probe = new DefaultsProbe(function, defaults);
    this.types = defaults.getParameterTypes();
    this.first = receiversOf(function);
    String[] names = new KotlinReflectionParameterNameDiscoverer().getParameterNames(function);
    this.unmasked = names != null && names.length > 0 && names[0].equals("$receiver") ? 1 : 0;
  }

  /** The arguments as the function would get them; empty if a default cannot be worked out. */
  static Optional<@Nullable Object[]> fillIn(
      MethodSite site, Object controller, @Nullable Object[] arguments) throws Exception {
    // Without kotlin-reflect, Spring MVC uses no defaults.
    if (!KotlinDetector.isKotlinReflectPresent() || !Arrays.asList(arguments).contains(null)) {
      return Optional.of(arguments);
    }
    Optional<KotlinDefaults> defaults =
        KNOWN
            .get(controller.getClass())
            .computeIfAbsent(site.method(), method -> find(site.declarations()));
    return defaults.isEmpty()
        ? Optional.of(arguments)
        : defaults.get().fillIn(controller, arguments);
  }

  /** An override takes its defaults from the function that it overrides. */
  private static Optional<KotlinDefaults> find(List<Method> declarations) {
    return declarations.stream()
        .filter(function -> KotlinDetector.isKotlinType(function.getDeclaringClass()))
        .flatMap(
            function ->
                holdersOf(function.getDeclaringClass())
                    .flatMap(holder -> Stream.of(holder.getDeclaredMethods()))
                    .filter(method -> holdsDefaultsOf(function, method))
                    .map(method -> new KotlinDefaults(function, method)))
        .findFirst();
  }

  /** An interface may keep its code in a nested class. */
  private static Stream<Class<?>> holdersOf(Class<?> type) {
    return Stream.concat(
        Stream.of(type),
        Stream.of(type.getDeclaredClasses())
            .filter(nested -> nested.getSimpleName().equals("DefaultImpls")));
  }

  private static boolean holdsDefaultsOf(Method function, Method method) {
    Class<?>[] own = function.getParameterTypes();
    Class<?>[] types = method.getParameterTypes();
    int first = receiversOf(function);
    int masks = types.length - first - own.length - 1;
    return method.getName().equals(function.getName() + "$default")
        && masks > 0
        && masks <= own.length / Integer.SIZE + 1
        && IntStream.range(0, own.length)
            .allMatch(
                i -> own[i] == types[first + i] || KotlinDetector.isInlineClass(types[first + i]));
  }

  private static int receiversOf(Method function) {
    return Modifier.isStatic(function.getModifiers()) ? 0 : 1;
  }

  private Optional<@Nullable Object[]> fillIn(Object controller, @Nullable Object[] arguments)
      throws Exception {
    List<@Nullable Object> given = new ArrayList<>();
    if (first == 1) {
      lendFieldsTo(controller);
      given.add(controller);
    }
    int[] masks = new int[types.length - first - arguments.length - 1];
    for (int i = 0; i < arguments.length; i++) {
      given.add(fit(arguments[i], types[first + i]));
      // Kotlin reads only the bits of the parameters that have a default.
      int bit = i - unmasked;
      if (arguments[i] == null && bit >= 0 && bit / Integer.SIZE < masks.length) {
        masks[bit / Integer.SIZE] |= 1 << (bit % Integer.SIZE);
      }
    }
    IntStream.of(masks).forEach(given::add);
    given.add(null);
    return probe
        .run(given.toArray())
        .map(
            values -> {
              @Nullable Object[] filled = arguments.clone();
              for (int i = 0; i < filled.length; i++) {
                filled[i] = filled[i] != null ? filled[i] : contentOf(values[first + i]);
              }
              return filled;
            });
  }

  /**
   * Defaults run on the proxy, so that the functions they call meet their layers. But their lambdas
   * and local functions read its fields, which would be null.
   */
  private static void lendFieldsTo(Object controller) {
    if (AopUtils.isCglibProxy(controller)) {
      Object target = ProxyTargets.targetOf(controller);
      ReflectionUtils.doWithFields(
          target.getClass(),
          field -> field.set(controller, field.get(target)),
          field ->
              !Modifier.isStatic(field.getModifiers())
                  && KotlinDetector.isKotlinType(field.getDeclaringClass())
                  && field.getDeclaringClass().isInstance(controller)
                  && field.trySetAccessible());
    }
  }

  /** The JVM passes a value class as its content in some places, and as an object in others. */
  private static @Nullable Object fit(@Nullable Object value, Class<?> type) {
    if (value == null) {
      return Array.get(Array.newInstance(type, 1), 0);
    }
    if (ClassUtils.isAssignableValue(type, value)) {
      return value;
    }
    return KotlinDetector.isInlineClass(type)
        ? call(type, "box-impl", null, contentOf(value))
        : contentOf(value);
  }

  private static @Nullable Object contentOf(@Nullable Object value) {
    return value != null && KotlinDetector.isInlineClass(value.getClass())
        ? call(value.getClass(), "unbox-impl", value)
        : value;
  }

  private static @Nullable Object call(
      Class<?> type, String name, @Nullable Object target, @Nullable Object... arguments) {
    Method method = requireNonNull(ReflectionUtils.findMethod(type, name, (Class<?>[]) null));
    ReflectionUtils.makeAccessible(method);
    return ReflectionUtils.invokeMethod(method, target, arguments);
  }
}
