package dev.garnish.web;

import dev.garnish.CallRefusedException;
import dev.garnish.call.Body;
import dev.garnish.call.BuiltLayer;
import dev.garnish.call.Chain;
import dev.garnish.call.Step;
import dev.garnish.engine.Engine;
import dev.garnish.engine.MethodSite;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Answers for a handler before its arguments are bound. */
public final class Admission {
  private static final Object[] NO_ARGUMENTS = {};

  private final Engine engine;

  private record Nothing(Object target) implements Body {
    @Override
    public @Nullable Object invoke(@Nullable Object[] arguments) {
      return null;
    }
  }

  public Admission(Engine engine) {
    this.engine = engine;
  }

  /** Throws {@link CallRefusedException} if the route is off or its login check refuses. */
  public void check(Class<?> type, Method handler, Object bean) {
    MethodSite site = engine.sitesOf(type).find(handler);
    if (site == null) {
      return;
    }
    List<Chain.Link> links = site.chain().links();
    for (Chain.Link link : links) {
      if (link.resolved().type().isRoute() && !link.resolved().enabled()) {
        throw new CallRefusedException(404, "Nothing is served at this path.");
      }
    }
    if (!links.isEmpty()
        && links.get(0).resolved().type().isLoginCheck()
        && links.get(0).resolved().enabled()) {
      try {
        Step.enter(new BuiltLayer[] {links.get(0).built()}, 0, new Nothing(bean), NO_ARGUMENTS);
      } catch (Throwable refusal) {
        ReflectionUtils.rethrowRuntimeException(refusal);
      }
    }
  }
}
