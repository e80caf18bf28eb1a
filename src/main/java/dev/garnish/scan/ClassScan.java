package dev.garnish.scan;

import dev.garnish.settings.Subject;
import java.lang.annotation.Annotation;
import java.lang.annotation.Inherited;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Controller;
import org.springframework.stereotype.Repository;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * What a class's source says: its decorations, and its methods with their overrides merged. The
 * methods are read only when they are asked for, which spares most beans the cost.
 */
@ApiStatus.Internal
public final class ClassScan {
  private final Class<?> actual;
  private final Class<?> type;
  private final List<Class<?>> hierarchy;
  private final boolean decorated;
  private final boolean weaving;
  private final boolean controller;
  private final boolean nameable;
  private final Supplier<Set<String>> callbacks =
      SingletonSupplier.of(() -> Plumbing.callbacksOf(objectClass()));
  private final Libraries libraries;
  private final List<WrittenDecorator> onClass;
  private final Supplier<Map<Signature, ScannedMethod>> methods =
      SingletonSupplier.of(this::readMethods);

  /**
   * Equal for a method and those that it overrides, generic ones too.
   *
   * @param owner null unless the method is private or static, and so overrides nothing
   */
  private record Signature(String name, List<Class<?>> parameters, @Nullable Class<?> owner) {}

  ClassScan(Class<?> actual, Libraries libraries, boolean weaving) {
    this.weaving = weaving;
    this.libraries = libraries;
    this.actual = actual;
    this.hierarchy = Hierarchy.of(actual, libraries);
    this.type = Proxy.isProxyClass(actual) && !hierarchy.isEmpty() ? hierarchy.get(0) : actual;
    this.decorated =
        hierarchy.stream()
            .anyMatch(
                owner ->
                    declaresDecorations(owner)
                        || otherPlaces(owner).stream().anyMatch(WrittenDecorator::isPresentOn));
    this.onClass = decorated ? WrittenDecorator.on(hierarchy) : List.of();
    this.controller = !isLibrary() && AnnotatedElementUtils.hasAnnotation(actual, Controller.class);
    // springdoc is a library to method patterns, while rules can still protect its routes.
    this.nameable =
        decorated
            || (!isLibrary()
                && !type.getName().startsWith("org.springdoc.")
                && (controller || !Plumbing.includes(type)));
  }

  private Map<Signature, ScannedMethod> readMethods() {
    Map<Signature, List<Method>> declarations = new LinkedHashMap<>();
    for (Class<?> owner : hierarchy) {
      Stream.of(declaredMethods(owner)).forEach(method -> declare(method, declarations));
    }
    // Such as a repository's save(): inherited from a library, yet part of what the class offers.
    libraryMethods()
        .filter(method -> !Modifier.isFinal(method.getModifiers()))
        .forEach(method -> declare(method, declarations));
    Map<Signature, ScannedMethod> merged = new LinkedHashMap<>();
    declarations.forEach((signature, all) -> merged.put(signature, ScannedMethod.of(all)));
    return merged;
  }

  /** The public methods that the class inherits from a library's classes. */
  public Stream<Method> libraryMethods() {
    return (Proxy.isProxyClass(actual) ? hierarchy.stream() : Stream.of(actual))
        .flatMap(owner -> Stream.of(unlessUnlinkable(owner::getMethods)))
        .distinct()
        .filter(method -> !hierarchy.contains(method.getDeclaringClass()))
        .filter(method -> method.getDeclaringClass() != Object.class);
  }

  static boolean declaresDecorations(Class<?> owner) {
    return WrittenDecorator.isPresentOn(owner)
        || Stream.of(declaredMethods(owner)).anyMatch(WrittenDecorator::isPresentOn);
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

  static Method[] declaredMethods(Class<?> owner) {
    return unlessUnlinkable(owner::getDeclaredMethods);
  }

  /** A library's class may name optional types that are absent; Spring skips it too. */
  private static Method[] unlessUnlinkable(Supplier<Method[]> methods) {
    try {
      return methods.get();
    } catch (LinkageError e) {
      return new Method[0];
    }
  }

  private void declare(Method method, Map<Signature, List<Method>> declarations) {
    if (!method.isSynthetic()) {
      declarations.computeIfAbsent(signature(method), key -> new ArrayList<>()).add(method);
    }
  }

  private Signature signature(Method method) {
    List<Class<?>> parameters = new ArrayList<>();
    Type[] generic =
        ScannedMethod.findAbsentType(method).isEmpty()
            ? method.getGenericParameterTypes()
            : method.getParameterTypes();
    for (int i = 0; i < generic.length; i++) {
      parameters.add(
          generic[i] instanceof Class<?> plain
              ? plain
              : ResolvableType.forMethodParameter(method, i, actual)
                  .resolve(method.getParameterTypes()[i]));
    }
    boolean overrides = (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0;
    return new Signature(
        method.getName(), parameters, overrides ? null : method.getDeclaringClass());
  }

  /** Finds the method that a call through a proxy, an interface or a bridge ends in. */
  public @Nullable ScannedMethod find(Method invoked) {
    boolean readable = ScannedMethod.findAbsentType(invoked).isEmpty();
    return methods
        .get()
        .get(signature(readable ? BridgeMethodResolver.findBridgedMethod(invoked) : invoked));
  }

  /** The class to show: for an object that is only an interface's proxy, that interface. */
  public Class<?> type() {
    return type;
  }

  public boolean isInterfaceProxy() {
    return Proxy.isProxyClass(actual) || actual.isInterface();
  }

  /**
   * Whether calls are intercepted in its methods. An object that is only an interface's proxy has
   * none.
   */
  public boolean isWoven() {
    return weaving && !Proxy.isProxyClass(actual);
  }

  /** The class of the object, which tells two scans apart. */
  public Class<?> objectClass() {
    return actual;
  }

  /** The class, its superclasses, then their interfaces, without those of libraries. */
  public List<Class<?>> hierarchy() {
    return hierarchy;
  }

  /** Whether none of the application's types is part of it. */
  public boolean isLibrary() {
    return hierarchy.isEmpty();
  }

  /**
   * Whether a framework may call the method for every request, as it does a filter's or an
   * interceptor's.
   */
  public boolean isCallback(ScannedMethod method) {
    return callbacks.get().contains(method.method().getName());
  }

  /** Whether it belongs to a library that is not well known. A pattern can still name it. */
  public boolean isThirdParty() {
    return !decorated && !controller && libraries.isThirdParty(type);
  }

  public boolean isController() {
    return controller;
  }

  /**
   * Whether a method pattern can match it. Libraries' classes and configuration classes never do.
   */
  public boolean isNameable() {
    return nameable;
  }

  /**
   * The annotations on the class that a subclass, such as a proxy, does not show, and that some
   * code may look for there.
   */
  public List<Class<? extends Annotation>> uninheritedAnnotations() {
    return Stream.of(actual.getDeclaredAnnotations())
        .<Class<? extends Annotation>>map(Annotation::annotationType)
        .filter(
            annotation ->
                !annotation.isAnnotationPresent(Inherited.class)
                    && !Libraries.isHarmlessToHide(annotation))
        .toList();
  }

  public boolean hasKotlin() {
    return hierarchy.stream().anyMatch(KotlinDetector::isKotlinType);
  }

  public boolean hasDecorations() {
    return decorated;
  }

  /**
   * The methods that settings can aim at. The JDK's default methods cannot be woven and need not
   * be, since the methods that they call are.
   */
  public Stream<ScannedMethod> selectable() {
    return methods().stream()
        .filter(
            method ->
                isWoven()
                    ? (method.isSelectable() || method.isHidden()) && !method.isJdkDefault()
                    : method.isSelectable());
  }

  /**
   * What method patterns know it by: this class, each of the application's types that declares it,
   * and each of its interfaces that inherits it from a library, as a repository does.
   */
  public List<String> names(ScannedMethod method) {
    Set<Class<?>> owners = new LinkedHashSet<>(List.of(type));
    for (Method declaration : method.declarations()) {
      Class<?> declarer = declaration.getDeclaringClass();
      if (hierarchy.contains(declarer)) {
        owners.add(declarer);
      } else {
        hierarchy.stream()
            .filter(owner -> owner.isInterface() && declarer.isAssignableFrom(owner))
            .forEach(owners::add);
      }
    }
    return owners.stream().map(owner -> Subject.nameOf(owner, method.name())).toList();
  }

  /** The methods, as {@code class#method}, that call this one on {@code this}. */
  public Set<String> selfCallers(ScannedMethod method) {
    return SelfCalls.to(method, hierarchy);
  }

  public Collection<ScannedMethod> methods() {
    return methods.get().values();
  }

  /** The method as patterns see it, without its routes. */
  public Subject subjectOf(ScannedMethod method) {
    return new Subject(
        nameable ? names(method) : List.of(),
        List.of(),
        method.isHidden(),
        false,
        annotationsOf(method));
  }

  /**
   * Tests for an annotation by its name. One on the class does not count for a private or static
   * method.
   */
  public Predicate<String> annotationsOf(ScannedMethod method) {
    return name ->
        nameable
            && (method.declarations().stream().anyMatch(one -> Subject.has(one, name))
                || (!method.isHidden() && (Subject.has(actual, name) || isSpringDatas(name))));
  }

  /** A Spring Data repository has the annotation on the class behind its interface. */
  private boolean isSpringDatas(String annotation) {
    return annotation.equals(Repository.class.getName())
        && ClassUtils.getAllInterfacesForClassAsSet(actual).stream()
            .anyMatch(ClassScan::extendsRepository);
  }

  private static boolean extendsRepository(Class<?> type) {
    return type.getName().equals("org.springframework.data.repository.Repository")
        || Stream.of(type.getInterfaces()).anyMatch(ClassScan::extendsRepository);
  }

  List<WrittenDecorator> onClass() {
    return onClass;
  }

  public List<WrittenDecorator> onClass(ScannedMethod method) {
    return method.isCoveredByClass() ? onClass : List.of();
  }

  /** Every decorator that the source puts on the method. */
  public List<WrittenDecorator> written(ScannedMethod method) {
    return Stream.concat(method.written().stream(), onClass(method).stream()).toList();
  }

  public String id(ScannedMethod method) {
    return type.getName() + "#" + method.name();
  }
}
