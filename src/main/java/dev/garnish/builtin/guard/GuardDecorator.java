package dev.garnish.builtin.guard;

import dev.garnish.CallRefusedException;
import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Guard;
import java.util.Map;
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
    Map<String, Integer> variables = new ConditionCheck(method).variablesOf(condition);
    String reason =
        options.message().isEmpty()
            ? "The arguments must satisfy: " + method.asWritten(options.value())
            : options.message();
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
