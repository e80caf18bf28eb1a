package dev.garnish.function;

import dev.garnish.call.Body;
import dev.garnish.engine.MethodSite;
import dev.garnish.proxy.Decorated;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A function with its chain.
 *
 * @param target the receiver of a bound method reference, else the function itself
 */
record DecoratedFunction(MethodSite site, Object original, Object target, Code code)
    implements Body {

  /** The function, whatever its arity. */
  @FunctionalInterface
  interface Code {
    @Nullable Object apply(@Nullable Object[] arguments);
  }

  @Override
  public @Nullable Object invoke(@Nullable Object[] arguments) {
    return code.apply(arguments);
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals",
    "NullAway"
  }) // As the function says.
  private <R> R call(@Nullable Object... arguments) {
    try {
      return (R) site.chain().run(this, arguments);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable checked) {
      throw new UndeclaredThrowableException(checked);
    }
  }

  @Override
  public String toString() {
    return site.id();
  }

  /** A decorated function under one of the JDK's interfaces. */
  interface Wrapper extends Decorated {
    DecoratedFunction function();
  }

  record Of0<R>(DecoratedFunction function) implements Supplier<R>, Wrapper {
    @Override
    public R get() {
      return function.call();
    }
  }

  record Of1<T, R>(DecoratedFunction function) implements Function<T, R>, Wrapper {
    @Override
    public R apply(T first) {
      return function.call(new Object[] {first});
    }
  }

  record Of2<T, U, R>(DecoratedFunction function) implements BiFunction<T, U, R>, Wrapper {
    @Override
    public R apply(T first, U second) {
      return function.call(first, second);
    }
  }
}
