package dev.garnish.builtin.logging;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Layer;
import dev.garnish.annotation.Logging;
import java.lang.reflect.Parameter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.event.Level;
import org.slf4j.spi.LoggingEventBuilder;

/** Writes one line for each call of one method. */
final class LoggingLayer implements Layer {
  private final Logger log;
  private final Level level;
  private final Shapes shapes;
  private final String label;
  private final String methodName;
  private final boolean showArguments;
  private final boolean showResult;
  private final boolean secretResult;

  /** Null if the names were not compiled in, so that secrets cannot be told from the rest. */
  private final @Nullable List<String> names;

  private final boolean[] secret;

  LoggingLayer(Logging options, DecoratedMethod method) {
    Masks masks = new Masks(options.mask());
    this.log = LoggerFactory.getLogger(method.type());
    this.level = Level.valueOf(options.level().name());
    this.shapes = new Shapes(masks);
    this.label = new Rendering(shapes).escaped(options.value()).toString();
    this.methodName = method.type().getSimpleName() + "#" + method.name();
    this.showArguments = options.arguments();
    this.showResult = options.result() && method.method().getReturnType() != void.class;
    this.secretResult = masks.covers(method.name());
    this.names = method.parameterNames().orElse(null);

    Parameter[] parameters = method.method().getParameters();
    boolean secretSetter = secretResult && method.name().startsWith("set");
    this.secret = new boolean[parameters.length];
    for (int i = 0; i < parameters.length; i++) {
      secret[i] = secretSetter || masks.covers(parameters[i].getName(), parameters[i]);
    }
    if (names == null && showArguments) {
      method.warn(
          "logs only its arguments' types, because masks need parameter names. Compile with"
              + " -parameters; for a function, use a method reference.");
    }
    method.report("visible", () -> log.isEnabledForLevel(level));
  }

  @Override
  public @Nullable Object around(Call call) throws Throwable {
    if (!log.isEnabledForLevel(level)) {
      return call.proceed();
    }
    // Rendered now, since the method may change them, and even if not shown, to learn the secrets.
    Rendering arguments = render(call.arguments());
    return call.observe((result, failure, nanos) -> write(arguments, result, failure, nanos));
  }

  private Rendering render(@Nullable Object[] arguments) {
    Rendering text = new Rendering(shapes);
    for (int i = 0; i < arguments.length; i++) {
      text.raw(i > 0 ? ", " : "");
      if (names == null) {
        text.typeOf(arguments[i]);
      } else {
        text.raw(names.get(i)).raw("=").value(arguments[i], secret[i]);
      }
    }
    return text;
  }

  private void write(
      Rendering arguments, @Nullable Object result, @Nullable Throwable failure, long nanos) {
    LoggingEventBuilder event = log.atLevel(level);
    Map<String, String> context = MDC.getCopyOfContextMap();
    StringBuilder line = new StringBuilder(128);
    if (!label.isEmpty()) {
      line.append('[').append(label).append("] ");
      event = event.addKeyValue(key("label", context), label);
    }
    line.append(methodName);
    event = event.addKeyValue(key("method", context), methodName);
    if (showArguments) {
      String text = arguments.toString();
      line.append('(').append(text).append(')');
      event = event.addKeyValue(key("arguments", context), text);
    }
    if (failure != null) {
      String text = describe(failure, arguments);
      line.append(" threw ").append(text);
      event = event.addKeyValue(key("failure", context), text);
    } else if (showResult) {
      String text = describe(result, arguments);
      line.append(" -> ").append(text);
      event = event.addKeyValue(key("result", context), text);
    }
    BigDecimal millis = BigDecimal.valueOf(nanos / 1000, 3);
    event
        .addKeyValue(key("duration_ms", context), millis)
        .log(line.append(" in ").append(millis).append(" ms").toString());
  }

  private String describe(@Nullable Object result, Rendering arguments) {
    Rendering text = arguments.next();
    if (names == null) {
      text.typeOf(result);
    } else {
      text.value(result, secretResult);
    }
    return text.toString();
  }

  /** Messages often quote arguments, so one is shown only if every argument was. */
  private String describe(Throwable failure, Rendering arguments) {
    Rendering text = arguments.next().raw(failure.getClass().getName());
    if (showArguments && !arguments.withheld() && !secretResult && failure.getMessage() != null) {
      text.raw(": ").value(failure.getMessage(), false);
    }
    return text.toString();
  }

  /**
   * Boot's structured formats drop a line whose key the MDC has too, also as the start of a dotted
   * one.
   */
  private static String key(String name, @Nullable Map<String, String> context) {
    if (context != null) {
      for (String taken : context.keySet()) {
        if (taken != null
            && taken.startsWith(name)
            && (taken.length() == name.length() || taken.charAt(name.length()) == '.')) {
          return key("garnish_" + name, context);
        }
      }
    }
    return name;
  }
}
