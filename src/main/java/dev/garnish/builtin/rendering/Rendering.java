package dev.garnish.builtin.rendering;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;

/** Writes one call's values as text: masked first, then cut, with bounded length and work. */
final class Rendering {
  static final String MASK = "***";

  private static final int MAX_TEXT = 200;
  private static final int MAX_ITEMS = 10;
  private static final int MAX_DEPTH = 5;
  private static final int MAX_LENGTH = 2000;
  private static final int MAX_NUMBER_BITS = 600;
  private static final int MAX_KEYS_SEARCHED = 1000;
  private static final Pattern USER = Pattern.compile("//[^/]*@");

  /** Such as {@code mailto:} or {@code jdbc:}, all of which after the scheme may be anything. */
  private static final Pattern OPAQUE_URI =
      Pattern.compile("(?!redirect:|forward:)[a-zA-Z][\\w+.-]*:(?!/)");

  private final Shapes shapes;
  private final StringBuilder out = new StringBuilder(128);

  private final Secrets secrets;

  /**
   * The objects that are being written, outermost first, to stop where one leads back to another.
   */
  private final @Nullable Object[] path = new Object[MAX_DEPTH + 1];

  private boolean withheld;

  Rendering(Shapes shapes) {
    this(shapes, new Secrets());
  }

  private Rendering(Shapes shapes, Secrets secrets) {
    this.shapes = shapes;
    this.secrets = secrets;
  }

  /** An empty rendering that shares the secrets that this one meets. */
  Rendering next() {
    return new Rendering(shapes, secrets);
  }

  /** For a call beneath another, which may be handed that one's secrets under other names. */
  Rendering beneath(Shapes others) {
    Rendering child = new Rendering(others, secrets);
    child.withheld = withheld;
    return child;
  }

  /** Masks the value wherever it turns up from now on. */
  void conceal(@Nullable Object value) {
    secrets.remember(value);
  }

  /** Whether anything was masked or left unread, and so may be or hold a secret. */
  boolean withheld() {
    return withheld;
  }

  int length() {
    return out.length();
  }

  Rendering raw(String text) {
    out.append(text);
    return this;
  }

  Rendering value(@Nullable Object value, boolean secret) {
    write(value, secret, 0);
    return this;
  }

  void typeOf(@Nullable Object value) {
    omit(value == null ? "null" : "<" + shapes.of(value).name() + ">");
  }

  private void write(@Nullable Object value, boolean secret, int depth) {
    if (secret) {
      mask(value);
      return;
    }
    if (value == null) {
      out.append("null");
      return;
    }
    if (out.length() > MAX_LENGTH || depth > MAX_DEPTH) {
      omit("...");
      return;
    }
    if (value instanceof StandIn.Word word) {
      word(word.text());
      return;
    }
    if (value instanceof StandIn.Address address) {
      address(address.text());
      return;
    }
    Shapes.Shape shape = shapes.of(value);
    if (shape.kind() == Shapes.Kind.FIELDS && leadsBack(value, depth)) {
      out.append('<').append(shape.name()).append(" again>");
      return;
    }
    path[depth] = value;
    switch (shape.kind()) {
      case SECRET -> mask(value);
      case TEXT -> text((CharSequence) value);
      case SCALAR -> scalar(value);
      case URI -> address(value.toString());
      case ARRAY ->
          items(
              "[",
              IntStream.range(0, Array.getLength(value)).iterator(),
              i -> write(Array.get(value, i), false, depth + 1),
              "]");
      case COLLECTION ->
          items(
              "[", ((Collection<?>) value).iterator(), item -> write(item, false, depth + 1), "]");
      case MAP -> entries(value, depth);
      case KNOWN -> known(value, shape, depth);
      case HARMLESS -> {
        withheld |= hidesSecret(value, shape);
        out.append('<').append(shape.name()).append('>');
      }
      case FIELDS -> fields(value, shape, depth);
      case OPAQUE -> typeOf(value);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean leadsBack(Object value, int depth) {
    return IntStream.range(0, depth).anyMatch(level -> path[level] == value);
  }

  private void known(Object value, Shapes.Shape shape, int depth) {
    StandIn standIn;
    try {
      standIn = requireNonNull(shape.reader()).apply(value);
    } catch (RuntimeException e) {
      typeOf(
          value); // Another version of the library, or a faulty renderer: the line is still of use.
      return;
    }
    if (standIn.name().isEmpty()) {
      write(standIn.parts().get(0).value(), false, depth);
      return;
    }
    withheld |= standIn.parts().stream().anyMatch(part -> part.value() == StandIn.MORE);
    items(
        standIn.name() + "[",
        standIn.parts().stream().filter(part -> part.value() != StandIn.MORE).iterator(),
        part -> {
          if (!part.name().isEmpty()) {
            escaped(part.name()).raw("=");
          }
          write(part.value(), shapes.masks().covers(part.name()), depth + 1);
        },
        "]");
  }

  /**
   * Whether a user, or the login that holds one, is of an application's class that has a password
   * or the like.
   */
  private boolean hidesSecret(Object value, Shapes.Shape shape) {
    Field field = ReflectionUtils.findField(value.getClass(), "principal");
    Object user =
        field != null && field.trySetAccessible() ? ReflectionUtils.getField(field, value) : null;
    return Stream.concat(
            shape.members().stream(),
            user == null ? Stream.empty() : shapes.of(user).members().stream())
        .anyMatch(
            member ->
                member.secret()
                    || shapes.masks().covers(member.field().getType())
                    || !(BeanUtils.isSimpleValueType(member.field().getType())
                        || Collection.class.isAssignableFrom(member.field().getType())));
  }

  private void word(String text) {
    if (secrets.areIn(text)) {
      omit(MASK);
    } else {
      escaped(text);
    }
  }

  private void mask(@Nullable Object value) {
    omit(MASK);
    secrets.remember(value);
  }

  private void omit(String placeholder) {
    withheld = true;
    out.append(placeholder);
  }

  private void text(CharSequence given) {
    CharSequence text =
        given instanceof String view
                && (view.startsWith("redirect:") || view.startsWith("forward:"))
            ? scrubbed(view)
            : given;
    String start =
        text.subSequence(0, Math.min(text.length(), MAX_TEXT + Secrets.PROBE)).toString();
    if (secrets.areIn(start)) {
      omit(MASK);
      return;
    }
    out.append('"');
    escaped(start);
    out.append('"');
    if (text.length() > MAX_TEXT) {
      omit("...(" + text.length() + " characters)");
    }
  }

  private void scalar(Object value) {
    Object digits = value instanceof BigDecimal decimal ? decimal.unscaledValue() : value;
    if (digits instanceof BigInteger whole && whole.bitLength() > MAX_NUMBER_BITS) {
      typeOf(value);
      return;
    }
    String text = value instanceof Enum<?> constant ? constant.name() : value.toString();
    if (secrets.include(text)) {
      omit(MASK);
    } else {
      escaped(text);
    }
  }

  /** Leaves out the user and the query, where addresses carry their secrets. */
  private void address(String address) {
    word(scrubbed(address));
  }

  private String scrubbed(String address) {
    String start = address.substring(0, Math.min(address.length(), MAX_LENGTH));
    String scrubbed =
        OPAQUE_URI.matcher(start).lookingAt()
            ? "<URI>"
            : USER.matcher(start.split("[?#]", 2)[0]).replaceFirst("//");
    withheld |= !scrubbed.equals(address);
    return scrubbed;
  }

  /** Appends the start of a text so that it cannot break, forge or reorder a line. */
  Rendering escaped(String text) {
    int end = Math.min(text.length(), MAX_TEXT);
    for (int i = 0; i < end; i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"', '\\' -> out.append('\\').append(c);
        case '\n' -> out.append("\\n");
        case '\r' -> out.append("\\r");
        case '\t' -> out.append("\\t");
        default -> {
          if (isInvisible(c)) {
            out.append("\\u").append(HexFormat.of().toHexDigits(c));
          } else {
            out.append(c);
          }
        }
      }
    }
    return this;
  }

  private static boolean isInvisible(char c) {
    int type = Character.getType(c);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }

  private <T> void items(String open, Iterator<T> items, Consumer<T> writer, String close) {
    out.append(open);
    for (int i = 0; items.hasNext(); i++) {
      out.append(i > 0 ? ", " : "");
      if (i == MAX_ITEMS || out.length() > MAX_LENGTH) {
        omit("...");
        break;
      }
      writer.accept(items.next());
    }
    out.append(close);
  }

  private void entries(Object value, int depth) {
    Collection<? extends Map.Entry<?, ?>> entries =
        value instanceof Map<?, ?> map ? map.entrySet() : List.of((Map.Entry<?, ?>) value);
    Iterator<? extends Map.Entry<?, ?>> rest = entries.iterator();
    items(
        "{",
        rest,
        entry -> {
          int start = out.length();
          write(entry.getKey(), false, depth + 1);
          // A key that was masked or cut may be a secret's name.
          String key = out.substring(start);
          boolean secret =
              shapes.masks().covers(key) || key.contains(MASK) || key.length() > MAX_TEXT;
          out.append('=');
          write(entry.getValue(), secret, depth + 1);
        },
        "}");
    for (int i = 0; i < MAX_KEYS_SEARCHED && rest.hasNext(); i++) {
      Map.Entry<?, ?> unshown = rest.next();
      if (unshown.getKey() instanceof String key
          && key.length() <= MAX_TEXT
          && shapes.masks().covers(key)) {
        secrets.remember(unshown.getValue());
      }
    }
  }

  private void fields(Object value, Shapes.Shape shape, int depth) {
    out.append(shape.name()).append('[');
    String separator = "";
    for (Shapes.Member member : shape.members()) {
      if (out.length() > MAX_LENGTH) {
        omit(separator + "...");
        break;
      }
      String name = member.field().getName();
      out.append(separator).append(name).append('=');
      write(
          ReflectionUtils.getField(member.field(), value),
          member.secret() || (name.equals("value") && isSecretPair(value, shape)),
          depth + 1);
      separator = ", ";
    }
    out.append(']');
  }

  /** Such as a header object, whose {@code name} field says what its {@code value} is. */
  private boolean isSecretPair(Object value, Shapes.Shape shape) {
    return shape.members().stream()
        .map(Shapes.Member::field)
        .filter(field -> field.getName().equals("name") || field.getName().equals("key"))
        .anyMatch(
            field ->
                ReflectionUtils.getField(field, value) instanceof String name
                    && (name.length() > MAX_TEXT || shapes.masks().covers(name)));
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
