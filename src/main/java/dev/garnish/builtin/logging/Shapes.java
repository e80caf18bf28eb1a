package dev.garnish.builtin.logging;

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
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.io.InputStreamSource;
import org.springframework.util.ClassUtils;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.LinkedMultiValueMap;

/**
 * Decides, once for each class, how far its objects may be read. Only fields and plain JDK
 * containers are: no getter or {@code toString} of the application's runs, so nothing is loaded,
 * consumed or leaked by logging it.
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
    HOLDER,
    FIELDS,
    OPAQUE
  }

  record Member(Field field, boolean secret) {}

  record Shape(Kind kind, String name, List<Member> members) {}

  private static final Pattern FRAMEWORK =
      Pattern.compile(
          "(jakarta|org\\.apache|org\\.hibernate|org\\.eclipse|reactor|io\\.netty|com\\.fasterxml|tools\\.jackson|org\\.springframework(?!\\.samples))\\.");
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
  private static final int MAX_MEMBERS = 40;

  private final Masks masks;
  private final Map<Class<?>, Shape> known = new ConcurrentHashMap<>();

  Shapes(Masks masks) {
    this.masks = masks;
  }

  Masks masks() {
    return masks;
  }

  Shape of(Object value) {
    return known.computeIfAbsent(value.getClass(), this::shape);
  }

  private Shape shape(Class<?> type) {
    Kind readable = kind(type);
    Kind kind = readable != Kind.OPAQUE && masks.covers(type) ? Kind.SECRET : readable;
    String name =
        type.getSimpleName().isEmpty() ? ClassUtils.getShortName(type) : type.getSimpleName();
    return new Shape(kind, name, kind == Kind.FIELDS ? members(type) : List.of());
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
    if (Holders.isHttpEntity(type)) {
      return Kind.HOLDER;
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
    if (type == Optional.class || type == AtomicReference.class) {
      return Kind.HOLDER;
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
              .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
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
