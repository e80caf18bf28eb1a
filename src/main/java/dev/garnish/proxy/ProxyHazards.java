package dev.garnish.proxy;

import static java.util.stream.Collectors.toSet;

import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ScannedMethod;
import dev.garnish.scan.WrittenDecorator;
import dev.garnish.settings.Names;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * What a subclass proxy cannot do, and what it would break. A method that the proxy cannot override
 * runs on the proxy itself, whose fields are all null.
 */
public final class ProxyHazards {
  private static final String FUNCTION_FORM = "garnish.function(%s::%s).with(%s.class).build().";

  /** The remedy for whatever a proxy cannot do. */
  public static final String WEAVE = "; or set garnish.weaving=true";

  private ProxyHazards() {}

  /** Why the decorators that are written on this class cannot run. */
  public static List<String> errors(ClassScan scan) {
    List<String> errors = new ArrayList<>();
    for (ScannedMethod method : scan.methods()) {
      List<WrittenDecorator> written = scan.written(method);
      Optional<String> closed = whyClosed(scan, method);
      if (!written.isEmpty()) {
        whyClassIsClosed(scan)
            .map(why -> why + ". Open the class to subclassing.")
            .or(
                () ->
                    closed.map(why -> "the method " + why + ". " + remedy(method, written.get(0))))
            .ifPresent(
                why ->
                    errors.add(
                        "%s: %s cannot run, because %s %s"
                            .formatted(
                                scan.id(method),
                                written.get(0),
                                why,
                                scan.type().isHidden()
                                    ? "A lambda cannot be decorated; write a class."
                                    : "Or, for a bean, set garnish.weaving=true.")));
      } else if (closed.isPresent() && !method.isStatic() && isCalledByMvc(method)) {
        errors.add(
            ("%s: Spring MVC would call it on the proxy of this decorated class, where every field"
                    + " is null, because it %s. Make it public and not final.")
                .formatted(scan.id(method), closed.get()));
      }
    }
    errors.addAll(misplaced(scan));
    containerHazard(scan)
        .ifPresent(
            why ->
                errors.add(
                    "%s: decorators cannot run, because %s. Move them to a bean that it calls."
                        .formatted(scan.type().getName(), why)));
    return errors;
  }

  /** What works only by luck once a decorated class has a proxy. */
  static List<String> warnings(ClassScan scan) {
    List<String> warnings = new ArrayList<>();
    for (ScannedMethod method : scan.methods()) {
      if (!method.isStatic() && !method.isPrivate()) {
        whyClosed(scan, method)
            .ifPresent(
                why ->
                    warnings.add(
                        "%s %s, so a call from outside runs on this decorated class's proxy, where every field is null. Make it private, or public and not final."
                            .formatted(scan.id(method), why)));
      }
    }
    warnings.addAll(lifeCycleWarnings(scan));
    Set<String> inherited = inheritedFinals(scan).map(Method::getName).collect(toSet());
    if (!inherited.isEmpty()) {
      warnings.add(
          "%s inherits final methods (%s), so a call to one from outside runs on this decorated class's proxy, where every field is null. Call them only from within the class."
              .formatted(scan.type().getName(), Names.some(inherited, 10)));
    }
    return warnings;
  }

  /** These hold with weaving too. */
  public static List<String> lifeCycleWarnings(ClassScan scan) {
    return scan.methods().stream()
        .filter(
            method ->
                !method.written().isEmpty()
                    && annotationNames(method.method())
                        .anyMatch(
                            name ->
                                name.endsWith(".PostConstruct") || name.endsWith(".PreDestroy")))
        .map(
            method ->
                scan.id(method)
                    + ": decorators do not run when Spring calls a life-cycle method. Move the work"
                    + " to another bean.")
        .toList();
  }

  private static Stream<Method> inheritedFinals(ClassScan scan) {
    return scan.libraryMethods()
        .filter(
            method ->
                Modifier.isFinal(method.getModifiers())
                    && !Modifier.isStatic(method.getModifiers()));
  }

  /** Why the servlet container could not use a proxy of the class. */
  private static Optional<String> containerHazard(ClassScan scan) {
    if (annotationNames(scan.type())
        .anyMatch(name -> name.endsWith(".websocket.server.ServerEndpoint"))) {
      return Optional.of("the servlet container makes its own objects of a @ServerEndpoint");
    }
    return inheritedFinals(scan)
        .filter(
            method ->
                ClassUtils.getInterfaceMethodIfPossible(method, scan.type())
                    .getDeclaringClass()
                    .getName()
                    .startsWith("jakarta.servlet."))
        .map(
            method ->
                "the servlet container calls its final method "
                    + method.getName()
                    + ", which fails on a proxy")
        .sorted()
        .findFirst();
  }

  /** Why a class without decorators is better left without a proxy. */
  public static Optional<String> harm(ClassScan scan) {
    return whyClassIsClosed(scan)
        .or(() -> containerHazard(scan))
        .or(
            () ->
                inheritedFinals(scan)
                    .map(
                        method ->
                            "its inherited method "
                                + method.getName()
                                + " is final; a decorator written in its source would give it a"
                                + " proxy all the same")
                    .sorted()
                    .findFirst())
        .or(
            () ->
                scan.methods().stream()
                    .filter(method -> method.handler() || !method.isStatic())
                    .filter(
                        method ->
                            !method.isPrivate()
                                || isCalledByMvc(method)
                                || isCalledBySpring(method))
                    .flatMap(
                        method ->
                            whyClosed(scan, method)
                                .map(why -> "its method " + method.method().getName() + " " + why)
                                .stream())
                    .findFirst())
        .or(
            () ->
                exposedField(scan)
                    .map(
                        field ->
                            "its field "
                                + field.getName()
                                + " is not private, and would be null on a proxy"));
  }

  /** What other code might miss on a proxy of the class, although that is seldom so. */
  public static Optional<String> visibleChange(ClassScan scan) {
    return hiddenAnnotation(scan)
        .or(
            () ->
                openFields(scan)
                    .map(field -> "a proxy would hide its field " + field.getName())
                    .findFirst());
  }

  public static Optional<String> hiddenAnnotation(ClassScan scan) {
    return scan.uninheritedAnnotations().stream()
        .map(annotation -> "a proxy would hide its @" + annotation.getSimpleName())
        .findFirst();
  }

  private static Optional<String> whyClassIsClosed(ClassScan scan) {
    Class<?> type = scan.type();
    if (scan.isInterfaceProxy()) {
      return Optional.empty();
    }
    if (Modifier.isFinal(type.getModifiers()) || type.isSealed()) {
      return Optional.of("the class is " + (type.isSealed() ? "sealed" : "final"));
    }
    boolean hidden =
        Stream.of(type.getDeclaredConstructors())
            .allMatch(c -> Modifier.isPrivate(c.getModifiers()));
    return hidden ? Optional.of("the class has only private constructors") : Optional.empty();
  }

  static Optional<String> whyClosed(ClassScan scan, ScannedMethod scanned) {
    Method method = scanned.method();
    int modifiers = method.getModifiers();
    int closing = modifiers & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL);
    if (closing != 0 && !scan.isInterfaceProxy()) {
      return Optional.of("is " + Modifier.toString(closing));
    }
    if (!scanned.written().isEmpty()
        && (ReflectionUtils.isEqualsMethod(method) || ReflectionUtils.isHashCodeMethod(method))) {
      return Optional.of("is answered by the proxy itself");
    }
    boolean foreign =
        (modifiers & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE)) == 0
            && !method.getDeclaringClass().getPackageName().equals(scan.type().getPackageName());
    return foreign ? Optional.of("is package-private in another package") : Optional.empty();
  }

  private static String remedy(ScannedMethod method, WrittenDecorator written) {
    if (ReflectionUtils.isObjectMethod(method.method())) {
      return "Decorate another method.";
    }
    if (!method.isStatic()) {
      return "Make it public and not final.";
    }
    return "Remove the annotation and decorate it as a function: "
        + FUNCTION_FORM.formatted(
            method.method().getDeclaringClass().getSimpleName(),
            method.method().getName(),
            written.annotation().annotationType().getSimpleName());
  }

  public static List<String> misplaced(ClassScan scan) {
    return scan.hierarchy().stream()
        .flatMap(owner -> WrittenDecorator.on(ClassScan.otherPlaces(owner)).stream())
        .map(
            written ->
                "%s: %s cannot run on %s. Move it to a method or the class."
                    .formatted(scan.type().getName(), written, written.on()))
        .toList();
  }

  private static boolean isCalledByMvc(ScannedMethod method) {
    return method.handler()
        || annotationNames(method.method())
            .anyMatch(name -> name.startsWith("org.springframework.web."));
  }

  /** Such as a listener or a scheduled task. Injection happens before there is a proxy. */
  private static boolean isCalledBySpring(ScannedMethod method) {
    return annotationNames(method.method())
        .anyMatch(
            name ->
                name.matches(
                    "org\\.springframework\\.(?!beans\\.|lang\\.|context\\.annotation\\.).*"));
  }

  private static Stream<Field> openFields(ClassScan scan) {
    return scan.hierarchy().stream()
        .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
        .filter(field -> !field.isSynthetic())
        .filter(
            field ->
                (field.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE | Modifier.PROTECTED))
                    == 0);
  }

  /** Injected fields and protected ones are taken to be read by the class alone. */
  private static Optional<Field> exposedField(ClassScan scan) {
    return openFields(scan)
        .filter(
            field ->
                Modifier.isPublic(field.getModifiers())
                    || annotationNames(field)
                        .noneMatch(
                            name ->
                                name.matches(
                                    ".*\\.(Autowired|Value|Inject|Resource|PersistenceContext)")))
        .findFirst();
  }

  /**
   * Whether Spring calls the method through the bean, but not as part of a request to a handler.
   */
  public static boolean isCalledOutsideRequests(ScannedMethod method) {
    return annotationNames(method.method())
        .anyMatch(
            name ->
                name.matches(
                    "(org\\.springframework\\.(scheduling\\.annotation\\.Schedule|context\\.event|transaction\\.event|(messaging|graphql|jms|amqp|kafka|pulsar|jmx|integration|modulith|boot\\.actuate)\\.)|io\\.awspring).*"));
  }

  static Stream<String> annotationNames(AnnotatedElement element) {
    return Stream.of(element.getDeclaredAnnotations()).map(a -> a.annotationType().getName());
  }
}
