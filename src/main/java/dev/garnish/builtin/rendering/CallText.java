package dev.garnish.builtin.rendering;

import dev.garnish.DecoratedMethod;
import dev.garnish.builtin.Signatures;
import dev.garnish.secret.SecretNames;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.validation.Errors;

/** Writes the arguments and outcomes of one method's calls. */
public final class CallText {
  private static final int MAX_CAUSES = 20;
  private static final Pattern STREAM =
      Pattern.compile(
          "reactor.*\\.Flux|kotlinx.*\\.Flow|org\\.springframework.*\\.StreamingResponseBody");

  private final Shapes shapes;
  private final boolean secretResult;
  private final boolean hasResult;

  /** Null if the names were not compiled in, so that secrets cannot be told from the rest. */
  private final @Nullable List<String> names;

  private final boolean[] secret;

  /**
   * The parameters that are written when the call ends, since a handler adds to a form's errors.
   */
  private final boolean[] late;

  public CallText(DecoratedMethod method, String[] mask, Renderers renderers) {
    Masks masks = new Masks(mask);
    this.shapes = new Shapes(masks, renderers);
    this.secretResult = masks.covers(method.name());
    this.hasResult =
        Signatures.hasResult(method.method())
            && !STREAM.matcher(Signatures.result(method.method()).toClass().getName()).matches();
    this.names = method.parameterNames().orElse(null);
    Parameter[] parameters = method.method().getParameters();
    boolean secretSetter = secretResult && method.name().startsWith("set");
    this.secret = new boolean[parameters.length];
    this.late = new boolean[parameters.length];
    for (int i = 0; i < parameters.length; i++) {
      secret[i] = secretSetter || masks.covers(parameters[i].getName(), parameters[i]);
      late[i] = Errors.class.isAssignableFrom(parameters[i].getType());
    }
  }

  /** Throws for a mask that could match nothing. */
  public static void check(String[] masks) {
    if (Stream.of(masks).map(SecretNames::uniform).anyMatch(String::isEmpty)) {
      throw new IllegalArgumentException("a mask needs at least one letter or digit.");
    }
  }

  /** Call it if arguments are shown. */
  public void warnIfNameless(DecoratedMethod method) {
    if (names == null) {
      method.warn(
          "logs only its arguments' types, because masks need parameter names. Compile with"
              + " -parameters; for a function, use a method reference.");
    }
  }

  /** The start of a text, such that it cannot break or forge a line. */
  public String escaped(String text) {
    return new Rendering(shapes).escaped(text).toString();
  }

  /** False for a {@code void} method, and for a stream, whose elements are not kept. */
  public boolean hasResult() {
    return hasResult;
  }

  /** Reads the arguments now, since the method may change them. */
  public Begun begin(@Nullable Object[] arguments) {
    return begin(arguments, new Rendering(shapes));
  }

  /** The same for a call that another has made, whose secrets it must not show either. */
  public Begun begin(@Nullable Object[] arguments, Begun caller) {
    return begin(arguments, caller.arguments.beneath(shapes));
  }

  private Begun begin(@Nullable Object[] arguments, Rendering text) {
    Map<Integer, Object> pending = Map.of();
    for (int i = 0; i < arguments.length; i++) {
      Object argument = arguments[i];
      text.raw(i > 0 ? ", " : "");
      if (names == null) {
        text.typeOf(argument);
      } else if (late[i] && !secret[i] && argument != null) {
        pending = new TreeMap<>(pending).descendingMap();
        pending.put(text.raw(names.get(i)).raw("=").length(), argument);
      } else {
        text.raw(names.get(i)).raw("=").value(argument, secret[i]);
      }
    }
    return new Begun(text, pending);
  }

  /** A call whose arguments, and so whose secrets, are known. */
  public final class Begun {
    private final Rendering arguments;

    /** By their place in the text, the last first. */
    private final Map<Integer, Object> pending;

    private Begun(Rendering arguments, Map<Integer, Object> pending) {
      this.arguments = arguments;
      this.pending = pending;
    }

    public String arguments() {
      if (pending.isEmpty()) {
        return arguments.toString();
      }
      StringBuilder text = new StringBuilder(arguments.toString());
      pending.forEach((place, value) -> text.insert(place, arguments.next().value(value, false)));
      return text.toString();
    }

    /**
     * For what is not to be shown here, so that a call above or beside this one does not show it
     * either.
     */
    public void conceal(@Nullable Object value) {
      arguments.conceal(value instanceof Throwable failure ? failure.getMessage() : value);
    }

    public String result(@Nullable Object result) {
      Rendering text = arguments.next();
      if (names == null) {
        text.typeOf(result);
      } else {
        text.value(result, secretResult);
      }
      return text.toString();
    }

    /**
     * The failure and its root cause. Messages often quote arguments, so they are left out if one
     * may hold a secret.
     *
     * @param argumentsShown false if the arguments themselves are not to be seen
     */
    public String failure(Throwable failure, boolean argumentsShown) {
      Rendering text = arguments.next();
      Throwable root = failure;
      for (int depth = 0; depth < MAX_CAUSES && root.getCause() != null; depth++) {
        root = root.getCause();
      }
      String separator = "";
      for (Throwable one : failure.getCause() == null ? List.of(failure) : List.of(failure, root)) {
        text.raw(separator).raw(one.getClass().getName());
        if (argumentsShown && !arguments.withheld() && !secretResult && one.getMessage() != null) {
          text.raw(": ").value(one.getMessage(), false);
        }
        separator = ", caused by ";
      }
      return text.toString();
    }
  }
}
