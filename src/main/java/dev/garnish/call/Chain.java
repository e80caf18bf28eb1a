package dev.garnish.call;

import dev.garnish.settings.DecoratorType;
import dev.garnish.settings.ResolvedLayer;
import java.util.ArrayList;
import java.util.List;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;

/** A method's layers under one set of settings. Immutable, so a call sees one whole chain. */
public final class Chain {
  public static final Chain EMPTY = new Chain(List.of());

  /** A layer's settings with the code that was built for them. */
  public record Link(ResolvedLayer resolved, BuiltLayer built) {}

  private final List<Link> links;
  private final List<ResolvedLayer> layers;
  private final BuiltLayer[] enabled;
  private final BuiltLayer[] beforeBinding;

  /** Spares the most common chains a clone of the invocation. */
  private final boolean singlePass;

  /** Whether a layer may proceed after the call has returned. */
  private final boolean mayOutlive;

  public Chain(List<Link> links) {
    this.links = List.copyOf(links);
    this.layers = links.stream().map(Link::resolved).toList();
    List<BuiltLayer> on = new ArrayList<>();
    List<BuiltLayer> early = new ArrayList<>();
    boolean once = true;
    for (Link link : links) {
      if (link.resolved.enabled()) {
        on.add(link.built);
        DecoratorType type = link.resolved.type();
        once &= link.built.isObserver() || type.answersBeforeBinding();
        if (type.answersBeforeBinding()) {
          early.add(link.built);
        }
      }
    }
    this.enabled = on.toArray(new BuiltLayer[0]);
    this.beforeBinding = early.toArray(new BuiltLayer[0]);
    this.mayOutlive = on.stream().anyMatch(layer -> layer.results().mayBeLater());
    this.singlePass = once && on.stream().noneMatch(layer -> layer.results().suspends());
  }

  /** Whether no layer is on. */
  public boolean isOff() {
    return enabled.length == 0;
  }

  /** Outermost first, those that are off included. */
  public List<Link> links() {
    return links;
  }

  public List<ResolvedLayer> layers() {
    return layers;
  }

  public List<BuiltLayer> enabled() {
    return List.of(enabled);
  }

  public @Nullable Object run(MethodInvocation invocation, Object target) throws Throwable {
    if (enabled.length == 0) {
      return invocation.proceed();
    }
    ProxyMethodInvocation rest = (ProxyMethodInvocation) invocation;
    return run(
        singlePass
            ? new Body.SinglePass(rest, target)
            : new Body.Repeatable(rest, target, mayOutlive ? null : Thread.currentThread()),
        rest.getArguments());
  }

  public @Nullable Object run(Body body, @Nullable Object[] arguments) throws Throwable {
    return Step.enter(enabled, 0, body, arguments);
  }

  /** Runs the layers that answer before a handler's arguments are bound, and not the handler. */
  public void admit(Object handler) throws Throwable {
    Step.enter(beforeBinding, 0, new Body.Nothing(handler), new Object[0]);
  }
}
