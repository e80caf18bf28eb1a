package dev.garnish.builtin.guard;

import dev.garnish.CallRefusedException;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Guard;
import java.util.Map;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.SimpleEvaluationContext;

/** Runs {@link Guard}. A condition that cannot be evaluated refuses the call. */
public final class GuardDecorator implements Decorator<Guard> {
  private static final SpelExpressionParser PARSER = new SpelExpressionParser();

  @Override
  public void check(Guard options) {
    parse(options.value());
  }

  @Override
  public Layer decorate(Guard options, DecoratedMethod method) {
    SpelExpression condition = parse(options.value());
    Map<String, Integer> variables = variablesOf(condition, method);
    String reason =
        options.message().isEmpty()
            ? "The arguments must satisfy: " + method.asWritten(options.value())
            : method.asWritten(options.message());
    SimpleEvaluationContext.Builder contexts =
        SimpleEvaluationContext.forPropertyAccessors(new ReadOnlyAccess())
            .withInstanceMethods()
            .withAssignmentDisabled();
    return call -> {
      @Nullable Object[] arguments = call.arguments();
      SimpleEvaluationContext context = contexts.build();
      variables.forEach((name, position) -> context.setVariable(name, arguments[position]));
      if (!holds(condition, context)) {
        throw new CallRefusedException(400, reason);
      }
      return call.proceed();
    };
  }

  @Override
  public boolean weakens(Guard before, Guard after) {
    return !before.value().equals(after.value());
  }

  private static Map<String, Integer> variablesOf(
      SpelExpression condition, DecoratedMethod method) {
    try {
      return new ConditionCheck(method).variablesOf(condition);
    } catch (IllegalArgumentException e) {
      String written = method.asWritten(condition.getExpressionString());
      if (written.equals(condition.getExpressionString())) {
        throw e;
      }
      // A message starts by quoting what was parsed, in which a placeholder's value may be spelt
      // anew.
      throw new IllegalArgumentException(
          String.valueOf(e.getMessage())
              .replaceFirst(
                  "^'.*' (?=compares|is not|belongs)",
                  Matcher.quoteReplacement("'" + written + "' ")));
    }
  }

  private static boolean holds(SpelExpression condition, SimpleEvaluationContext context) {
    try {
      return condition.getValue(context) instanceof Boolean holds && holds;
    } catch (RuntimeException e) {
      // Typically a null argument. The exception's text may quote a secret, so it goes nowhere.
      return false;
    }
  }

  private static SpelExpression parse(String condition) {
    try {
      return PARSER.parseRaw(condition);
    } catch (ExpressionException | IllegalArgumentException | IllegalStateException e) {
      throw new IllegalArgumentException(
          "'" + condition + "' is not valid SpEL: " + e.getMessage(), e);
    }
  }
}
