package dev.garnish.scan;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** What a class's source says: its decorations, and its methods with their overrides merged. */
public final class ClassScan {
  private final Class<?> actual;
  private final Class<?> type;
  private final List<WrittenDecorator> onClass;
  private final Map<List<Object>, ScannedMethod> methods = new LinkedHashMap<>();

  public ClassScan(Class<?> objectClass) {
    this.actual = ClassUtils.getUserClass(objectClass);
    List<Class<?>> hierarchy = Hierarchy.of(actual);
    this.type = isInterfaceProxy() && !hierarchy.isEmpty() ? hierarchy.get(0) : actual;
    this.onClass = WrittenDecorator.on(hierarchy);

    Map<List<Object>, List<Method>> declarations = new LinkedHashMap<>();
    for (Class<?> owner : hierarchy) {
      Stream.of(owner.getDeclaredMethods()).forEach(method -> declare(method, declarations));
    }
    // Such as a repository's save(): inherited from a library, yet part of what the class offers.
    Stream.of(type.getMethods())
        .filter(method -> Hierarchy.isLibrary(method.getDeclaringClass()))
        .filter(method -> method.getDeclaringClass() != Object.class)
        .filter(method -> isInterfaceProxy() || !Modifier.isFinal(method.getModifiers()))
        .forEach(method -> declare(method, declarations));
    declarations.forEach((signature, all) -> methods.put(signature, ScannedMethod.of(all)));
  }

  /** A quick look, to spare most beans the full scan. */
  public static boolean hasDecorations(Class<?> objectClass) {
    for (Class<?> owner : Hierarchy.of(objectClass)) {
      if (WrittenDecorator.isPresentOn(owner)
          || Stream.of(declaredMethods(owner)).anyMatch(WrittenDecorator::isPresentOn)
          || otherPlaces(owner).stream().anyMatch(WrittenDecorator::isPresentOn)) {
        return true;
      }
    }
    return false;
  }

  /** Where an annotation without a {@code @Target} compiles too, though it can never run there. */
  public static List<AnnotatedElement> otherPlaces(Class<?> owner) {
    try {
      List<AnnotatedElement> places = new ArrayList<>(List.of(owner.getDeclaredConstructors()));
      places.addAll(List.of(owner.getDeclaredFields()));
      for (Method method : owner.getDeclaredMethods()) {
        places.addAll(List.of(method.getParameters()));
      }
      return places;
    } catch (LinkageError e) {
      return List.of();
    }
  }

  /** A library's class may name optional types that are absent; Spring skips it too. */
  public static Method[] declaredMethods(Class<?> owner) {
    try {
      return owner.getDeclaredMethods();
    } catch (LinkageError e) {
      return new Method[0];
    }
  }

  private void declare(Method method, Map<List<Object>, List<Method>> declarations) {
    if (!method.isSynthetic()) {
      declarations.computeIfAbsent(signature(method), key -> new ArrayList<>()).add(method);
    }
  }

  /** Equal for a method and those it overrides, generic ones too. */
  private List<Object> signature(Method method) {
    List<Object> signature = new ArrayList<>();
    signature.add(method.getName());
    Type[] parameters = method.getGenericParameterTypes();
    for (int i = 0; i < parameters.length; i++) {
      signature.add(
          parameters[i] instanceof Class<?> plain
              ? plain
              : ResolvableType.forMethodParameter(method, i, actual)
                  .resolve(method.getParameterTypes()[i]));
    }
    if (Modifier.isPrivate(method.getModifiers()) || Modifier.isStatic(method.getModifiers())) {
      signature.add(method.getDeclaringClass().getName());
    }
    return signature;
  }

  /** Finds the method that a call through a proxy, an interface or a bridge ends in. */
  public @Nullable ScannedMethod find(Method invoked) {
    return methods.get(signature(BridgeMethodResolver.findBridgedMethod(invoked)));
  }

  /** The class to show: for an object that is only an interface's proxy, that interface. */
  public Class<?> type() {
    return type;
  }

  public boolean isInterfaceProxy() {
    return Proxy.isProxyClass(actual);
  }

  public Collection<ScannedMethod> methods() {
    return methods.values();
  }

  public List<WrittenDecorator> onClass(ScannedMethod method) {
    return method.isCoveredByClass() ? onClass : List.of();
  }

  /** Every decorator that the source puts on the method. */
  public List<WrittenDecorator> written(ScannedMethod method) {
    return Stream.concat(method.written().stream(), onClass(method).stream()).toList();
  }

  public String id(ScannedMethod method) {
    return type.getName() + "#" + method.method().getName();
  }
}
