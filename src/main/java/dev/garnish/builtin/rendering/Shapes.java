package dev.garnish.builtin.rendering;

import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.security.Principal;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;
import org.springframework.util.ClassUtils;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.LinkedMultiValueMap;

/**
 * Decides, once for each class, how far its objects may be read. Only fields, plain containers and
 * {@link KnownTypes} are: no getter or {@code toString} of the application's runs, so nothing is
 * loaded, consumed or leaked by logging it.
 */
final class Shapes {

  enum Kind {
    SECRET,
    TEXT,
    SCALAR,
    URI,
    ARRAY,
    COLLECTION,
    MAP,
    KNOWN,
    FIELDS,

    /** Named by its type alone, and may hold a secret. */
    OPAQUE,

    /**
     * Named by its type alone. Its own {@code toString} gives no secret away, though a subclass's
     * may.
     */
    HARMLESS
  }

  record Member(Field field, boolean secret) {}

  record Shape(
      Kind kind, String name, List<Member> members, @Nullable Function<Object, StandIn> reader) {}

  private static final Pattern FRAMEWORK =
      Pattern.compile(
          "(jakarta|org\\.apache|org\\.hibernate|org\\.eclipse|reactor|kotlinx|kotlin\\.(coroutines|sequences|jvm)|io\\.netty|com\\.fasterxml|tools\\.jackson|org\\.springframework(?!\\.samples))\\.");
  private static final Pattern KOTLIN_CONTAINER =
      Pattern.compile(
          "kotlin\\.collections\\.(Empty(List|Set|Map)|ArrayDeque|builders\\.(List|Set|Map)Builder)");
  private static final Pattern GENERATED =
      Pattern.compile("\\$\\$|\\$HibernateProxy|\\$ByteBuddy|\\$Proxy");
  private static final Pattern SENSITIVE_SUPERTYPE =
      Pattern.compile("(jakarta\\.servlet|org\\.springframework\\.security)\\.");

  /** Views of another collection, which may be a lazy one that cannot be seen from outside. */
  private static final Pattern VIEW =
      Pattern.compile(
          "Collections\\$(Unmodifiable|Synchronized|Checked|SetFromMap|AsLIFO)|AbstractList\\$|Reverse");

  private static final List<Class<?>> SCALARS =
      List.of(
          Number.class,
          Boolean.class,
          Character.class,
          UUID.class,
          TemporalAccessor.class,
          TemporalAmount.class,
          ZoneId.class,
          Date.class,
          Locale.class,
          Currency.class,
          Path.class,
          File.class,
          OptionalInt.class,
          OptionalLong.class,
          OptionalDouble.class);
  private static final List<Class<?>> NEVER_READ =
      List.of(
          AutoCloseable.class,
          Iterator.class,
          Principal.class,
          Future.class,
          InputStreamSource.class,
          Throwable.class,
          Collection.class,
          Map.class,
          CharSequence.class);
  private static final Pattern HARMLESS =
      Pattern.compile(
          "java\\.security\\.Principal|java\\.io\\.(OutputStream|Writer)|java\\.util\\.TimeZone|jakarta\\.servlet\\.ServletResponse|org\\.springframework\\..*\\.(UserDetails|AuthenticatedPrincipal|SessionStatus|UriComponentsBuilder|MultipartFile|HttpMethod)");

  private static final int MAX_MEMBERS = 40;

  private final Masks masks;
  private final Renderers renderers;
  private final Map<Class<?>, Shape> known = new ConcurrentHashMap<>();

  Shapes(Masks masks, Renderers renderers) {
    this.renderers = renderers;
    this.masks = masks;
  }

  Masks masks() {
    return masks;
  }

  Shape of(Object value) {
    return known.computeIfAbsent(value.getClass(), this::shape);
  }

  private Shape shape(Class<?> type) {
    Function<Object, StandIn> reader =
        KnownTypes.isEntityProxy(type)
            ? null
            : renderers.readerOf(type); // Its getters would load it.
    if (reader == null) {
      reader = KnownTypes.readerOf(type);
    }
    Kind kind = reader != null ? Kind.KNOWN : kind(type);
    if (kind == Kind.OPAQUE) {
      kind = isHarmless(type) ? Kind.HARMLESS : kind;
    } else if (masks.covers(type)) {
      kind = Kind.SECRET;
    }
    String name =
        type.getSimpleName().isEmpty() ? ClassUtils.getShortName(type) : type.getSimpleName();
    return new Shape(
        kind,
        name,
        kind == Kind.FIELDS || kind == Kind.HARMLESS ? members(type) : List.of(),
        reader);
  }

  private static boolean isHarmless(@Nullable Class<?> type) {
    return type != null
        && (HARMLESS.matcher(type.getName()).matches()
            || isHarmless(type.getSuperclass())
            || Stream.of(type.getInterfaces()).anyMatch(Shapes::isHarmless));
  }

  private Kind kind(Class<?> type) {

    if (type.isArray()) {
      return type == byte[].class || type == char[].class ? Kind.OPAQUE : Kind.ARRAY;
    }
    if (Enum.class.isAssignableFrom(type)) {
      return Kind.SCALAR;
    }
    if (isJdk(type)) {
      return jdkKind(type);
    }
    if (HashMap.class.isAssignableFrom(type)
        || type == LinkedMultiValueMap.class
        || type == LinkedCaseInsensitiveMap.class) {
      return Kind.MAP;
    }
    if (KOTLIN_CONTAINER.matcher(type.getName()).matches()) {
      return Map.class.isAssignableFrom(type) ? Kind.MAP : Kind.COLLECTION;
    }
    boolean opaque =
        FRAMEWORK.matcher(type.getName()).lookingAt()
            || GENERATED.matcher(type.getName()).find()
            || NEVER_READ.stream().anyMatch(never -> never.isAssignableFrom(type))
            || ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                .anyMatch(face -> SENSITIVE_SUPERTYPE.matcher(face.getName()).lookingAt());
    return opaque ? Kind.OPAQUE : Kind.FIELDS;
  }

  private static Kind jdkKind(Class<?> type) {
    if (type == String.class || type == StringBuilder.class || type == StringBuffer.class) {
      return Kind.TEXT;
    }
    if (type == java.net.URI.class) {
      return Kind.URI;
    }

    if (SCALARS.stream().anyMatch(scalar -> scalar.isAssignableFrom(type))) {
      return Kind.SCALAR;
    }
    if (VIEW.matcher(type.getName()).find()) {
      return Kind.OPAQUE;
    }
    if (Collection.class.isAssignableFrom(type)) {
      return Kind.COLLECTION;
    }
    return Map.class.isAssignableFrom(type) || Map.Entry.class.isAssignableFrom(type)
        ? Kind.MAP
        : Kind.OPAQUE;
  }

  private List<Member> members(Class<?> type) {
    List<Member> members = new ArrayList<>();
    for (Class<?> owner = type;
        !isJdk(owner) && !FRAMEWORK.matcher(owner.getName()).lookingAt();
        owner = owner.getSuperclass()) {
      members.addAll(
          0,
          Stream.of(owner.getDeclaredFields())
              .filter(
                  field ->
                      !Modifier.isStatic(field.getModifiers())
                          && !field.isSynthetic()
                          && !field.getName().startsWith("$$"))
              .filter(Field::trySetAccessible)
              .map(field -> new Member(field, masks.covers(field.getName(), field)))
              .toList());
    }
    return members.stream().limit(MAX_MEMBERS).toList();
  }

  private static boolean isJdk(Class<?> type) {
    return type.getModule().getLayer() == ModuleLayer.boot()
        && type.getModule().getName().matches("(java|jdk)\\..*");
  }
}
