package dev.garnish.builtin.logging;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.Layer;
import dev.garnish.annotation.Logging;
import dev.garnish.builtin.rendering.CallText;
import dev.garnish.builtin.rendering.Renderers;
import java.math.BigDecimal;
import java.util.Map;
import java.util.concurrent.CancellationException;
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
  private final CallText text;
  private final String label;
  private final String methodName;
  private final boolean showArguments;
  private final boolean showResult;

  LoggingLayer(Logging options, DecoratedMethod method, Renderers renderers) {
    this.log = LoggerFactory.getLogger(method.type());
    this.level = Level.valueOf(options.level().name());
    this.text = new CallText(method, options.mask(), renderers);
    this.label = text.escaped(options.value());
    this.methodName = method.type().getSimpleName() + "#" + method.name();
    this.showArguments = options.arguments();
    this.showResult = options.result() && text.hasResult();
    if (showArguments) {
      text.warnIfNameless(method);
    }
    method.report("visible", () -> log.isEnabledForLevel(level));
  }

  @Override
  public @Nullable Object around(Call call) throws Throwable {
    if (!log.isEnabledForLevel(level)) {
      return call.proceed();
    }
    // Read even if they are not shown, to learn the secrets.
    CallText.Begun begun = text.begin(call.arguments());
    return call.observe((result, failure, nanos) -> write(begun, result, failure, nanos));
  }

  private void write(
      CallText.Begun begun, @Nullable Object result, @Nullable Throwable failure, long nanos) {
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
      String arguments = begun.arguments();
      line.append('(').append(arguments).append(')');
      event = event.addKeyValue(key("arguments", context), arguments);
    }
    if (failure != null) {
      String described = begun.failure(failure, showArguments);
      line.append(
          failure.getClass() == CancellationException.class
              ? " was cancelled"
              : " threw " + described);
      event = event.addKeyValue(key("failure", context), described);
    } else if (showResult) {
      String described = begun.result(result);
      line.append(" -> ").append(described);
      event = event.addKeyValue(key("result", context), described);
    }
    BigDecimal millis = BigDecimal.valueOf(nanos / 1000, 3);
    event
        .addKeyValue(key("duration_ms", context), millis)
        .log(line.append(" in ").append(millis).append(" ms").toString());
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
