package dev.garnish.function;

import static java.util.Objects.requireNonNull;

import dev.garnish.Garnish;
import dev.garnish.engine.Engine;
import dev.garnish.engine.SiteIndex;
import dev.garnish.proxy.Decorated;
import dev.garnish.proxy.GarnishAdvisor;
import dev.garnish.proxy.ProxyHazards;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ClassScans;
import dev.garnish.scan.DecorationException;
import dev.garnish.weave.Weaving;
import java.util.List;
import java.util.Stack;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.expression.spel.ast.FunctionReference;

/** Decorates objects and functions that are not beans. */
public final class PlainGarnish implements Garnish {
  private final Engine engine;

  private final ClassScans classes;

  public PlainGarnish(Engine engine, ClassScans classes) {
    this.engine = engine;
    this.classes = classes;
  }

  @Override
  @SuppressWarnings("unchecked") // The proxy is a subclass of the object's class.
  public <T> T decorate(T object) {
    if (object instanceof Decorated
        || GarnishAdvisor.intercepts(object)
        || Weaving.runsLayers(object, null)) {
      return object;
    }
    SiteIndex sites = SiteIndex.ofPlainObject(scan(object.getClass()), engine.catalogue());
    engine.add(sites.all());
    ProxyFactory factory = new ProxyFactory(object);
    factory.setProxyTargetClass(true);
    factory.addInterface(Decorated.class);
    factory.addAdvice((MethodInterceptor) invocation -> sites.run(invocation, object));
    return (T) factory.getProxy(object.getClass().getClassLoader());
  }

  private ClassScan scan(Class<?> type) {
    ClassScan scan = classes.of(type);
    if (!scan.hasDecorations()) {
      throw new DecorationException(
          List.of(
              type.getName()
                  + " has no decorator annotation to apply. To name decorators in code, use"
                  + " garnish.function."));
    }

    DecorationException.throwIfAny(ProxyHazards.errors(scan));
    return scan;
  }

  @Override
  public <R> Stack<Supplier<R>> supplier(SupplierReference<R> supplier) {
    return FunctionStack.of(
        engine, supplier, Supplier.class, arguments -> supplier.get(), DecoratedFunction.Of0::new);
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // The caller's own arguments come back here.
  public <T, R> Stack<Function<T, R>> function(FunctionReference<T, R> function) {
    return FunctionStack.of(
        engine,
        function,
        Function.class,
        arguments -> function.apply((T) arguments[0]),
        DecoratedFunction.Of1::new);
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // The caller's own arguments come back here.
  public <T, U, R> Stack<BiFunction<T, U, R>> biFunction(BiFunctionReference<T, U, R> function) {
    return FunctionStack.of(
        engine,
        function,
        BiFunction.class,
        arguments -> function.apply((T) arguments[0], (U) arguments[1]),
        DecoratedFunction.Of2::new);
  }

  @Override
  @SuppressWarnings("unchecked") // The original has the type that its decorated form was given.
  public <T> T unwrap(T decorated) {
    if (decorated instanceof DecoratedFunction.Wrapper wrapper) {
      return (T) wrapper.function().original();
    }
    return decorated instanceof Decorated
        ? (T) requireNonNull(AopProxyUtils.getSingletonTarget(decorated))
        : decorated;
  }
}
