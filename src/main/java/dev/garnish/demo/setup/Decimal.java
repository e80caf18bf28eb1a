package dev.garnish.demo.setup;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A decimal that is cheap to compute with. {@code 1e999999999} is short to type, and is not. */
@Constraint(validatedBy = Decimal.Check.class)
@Retention(RUNTIME)
@Target({ElementType.PARAMETER, ElementType.TYPE_USE})
public @interface Decimal {
  String LIMIT = "must be a decimal number with at most 50 digits on each side of the point";

  String message() default LIMIT;

  Class<?>[] groups() default {};

  Class<? extends Payload>[] payload() default {};

  /** Counts in longs: the standard {@code @Digits} overflows on an exponent near 2^31. */
  final class Check implements ConstraintValidator<Decimal, BigDecimal> {
    private static final int MAX_DIGITS = 50;

    @Override
    public boolean isValid(@Nullable BigDecimal value, ConstraintValidatorContext context) {
      return value != null
          && value.scale() <= MAX_DIGITS
          && (long) value.precision() - value.scale() <= MAX_DIGITS;
    }
  }
}
