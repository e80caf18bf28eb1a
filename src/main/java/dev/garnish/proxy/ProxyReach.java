package dev.garnish.proxy;

import dev.garnish.engine.BeanReach;
import dev.garnish.engine.Reach;
import dev.garnish.engine.ReachStatus;
import dev.garnish.scan.ClassScan;
import dev.garnish.weave.Weaving;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;

/** Says which of a bean's methods its proxy intercepts, and why not the others. */
final class ProxyReach {
  /** Annotations whose post-processor keeps the object that it is shown, to call it later. */
  private static final Pattern CALLED_LATER =
      Pattern.compile(
          "org\\.springframework\\.scheduling\\.annotation\\.Schedule[ds]|(org\\.springframework\\.(amqp|jms|kafka|pulsar)|io\\.awspring)\\..*(Listener|Handler)s?");

  private static final Reach EXPECTED =
      new Reach(ReachStatus.EXPECTED, "it is not made yet, and gets its layers when it is");

  private ProxyReach() {}

  /**
   * For a bean whose calls pass Garnish's advice.
   *
   * @param proxy the outermost one
   */
  static BeanReach intercepted(
      String name, ProxyPolicy.Verdict verdict, Object proxy, boolean circular) {
    ClassScan scan = verdict.scan();
    Map<Method, Reach> exceptions =
        Proxy.isProxyClass(proxy.getClass()) ? hidden(scan, proxy) : closed(scan);
    if (circular) {
      Reach partly =
          new Reach(
              ReachStatus.PARTLY,
              "the bean '%s' is part of a circular reference, so Spring schedules it, or has it listen, without its proxy. Break the circle with @Lazy%s"
                  .formatted(name, ProxyPolicy.WEAVE));
      scan.selectable()
          .filter(
              method ->
                  ProxyHazards.annotationNames(method.method())
                      .anyMatch(CALLED_LATER.asMatchPredicate()))
          .forEach(method -> exceptions.put(method.method(), partly));
    }
    return new BeanReach(
        name,
        scan,
        true,
        verdict.named(),
        Reach.INTERCEPTED,
        exceptions,
        scan.isInterfaceProxy() && ProxyLevels.of(proxy).size() == 1 && JoinedAdvisor.isIn(proxy),
        warnings(scan));
  }

  /**
   * For the class behind a repository's proxy, which is no bean, if it has decorators of its own.
   */
  static Optional<BeanReach> behindInterface(String name, Object bean, ProxyPolicy policy) {
    List<Advised> levels = ProxyLevels.of(bean);
    Object target =
        levels.isEmpty() ? null : AopProxyUtils.getSingletonTarget(levels.get(levels.size() - 1));
    ClassScan scan = target == null ? null : policy.scan(target.getClass());
    if (scan == null
        || scan.isInterfaceProxy()
        || !scan.hasDecorations()
        || policy.scan(bean.getClass()).type().isInstance(target)) {
      return Optional.empty();
    }
    Reach missed =
        new Reach(
            ReachStatus.MISSED,
            "the bean '"
                + name
                + "' goes by its interface, and this class is only its implementation. Write them"
                + " on the interface");
    boolean own =
        scan.selectable()
            .flatMap(method -> scan.written(method).stream())
            .anyMatch(written -> !written.owner().isInterface());
    return Optional.of(new BeanReach(name, scan, true, false, missed, Map.of(), false, List.of()))
        .filter(report -> own);
  }

  /**
   * For a bean whose methods are woven as they need to be. A proxy that it may have only comes
   * first.
   */
  static BeanReach woven(String name, ProxyPolicy.Verdict verdict, boolean made) {
    ClassScan scan = verdict.scan();
    Map<Method, Reach> refused = new HashMap<>();
    if (made || !Modifier.isAbstract(scan.objectClass().getModifiers())) {
      scan.selectable()
          .forEach(
              method ->
                  Weaving.obstacle(method.declarations())
                      .ifPresent(
                          why -> refused.put(method.method(), new Reach(ReachStatus.MISSED, why))));
    }
    return new BeanReach(
        name,
        scan,
        made,
        verdict.named(),
        made ? Reach.INTERCEPTED : EXPECTED,
        refused,
        true,
        scan.hasDecorations() ? ProxyHazards.lifeCycleWarnings(scan) : List.of());
  }

  static BeanReach missed(String name, ProxyPolicy.Verdict verdict, String reason) {
    return whole(name, verdict, true, new Reach(ReachStatus.MISSED, reason));
  }

  /** A test's mock stands in for the whole bean, decorators included, so nothing is amiss. */
  static BeanReach mocked(String name, ProxyPolicy.Verdict verdict) {
    return whole(
        name, verdict, true, new Reach(ReachStatus.EXPECTED, "a test's mock stands in for it"));
  }

  /** For a bean that is not made yet, from its declared type. */
  static BeanReach forecast(String name, ProxyPolicy.Verdict verdict, boolean mayBeJoined) {
    ClassScan scan = verdict.scan();
    if (verdict.weaves()) {
      return woven(name, verdict, false);
    }
    if (verdict.proxies()) {

      return new BeanReach(
          name, scan, false, verdict.named(), EXPECTED, closed(scan), false, warnings(scan));
    }
    return whole(
        name,
        verdict,
        false,
        mayBeJoined && !verdict.wanted()
            ? new Reach(
                ReachStatus.UNKNOWN,
                "it is not made yet, and is reached only if Spring then gives it a proxy; to be"
                    + " sure, name its class in garnish.attachable and restart")
            : new Reach(ReachStatus.MISSED, verdict.obstacle()));
  }

  private static BeanReach whole(
      String name, ProxyPolicy.Verdict verdict, boolean made, Reach reach) {
    return new BeanReach(
        name, verdict.scan(), made, verdict.named(), reach, Map.of(), false, List.of());
  }

  private static List<String> warnings(ClassScan scan) {
    return scan.hasDecorations() ? ProxyHazards.warnings(scan) : List.of();
  }

  /** What a subclass proxy cannot override. */
  private static Map<Method, Reach> closed(ClassScan scan) {
    Map<Method, Reach> closed = new HashMap<>();
    scan.selectable()
        .forEach(
            method ->
                ProxyHazards.whyClosed(scan, method)
                    .ifPresent(
                        why ->
                            closed.put(
                                method.method(),
                                new Reach(
                                    ReachStatus.MISSED, "the method " + why + ProxyPolicy.WEAVE))));
    return closed;
  }

  /** What none of an interface proxy's interfaces declares. */
  private static Map<Method, Reach> hidden(ClassScan scan, Object proxy) {
    Map<Method, Reach> hidden = new HashMap<>();
    if (!scan.isInterfaceProxy()) {
      Reach reach =
          new Reach(ReachStatus.HIDDEN, "the bean's proxy offers only what its interfaces declare");
      scan.selectable().forEach(method -> hidden.put(method.method(), reach));
      Stream.of(proxy.getClass().getInterfaces())
          .flatMap(type -> Stream.of(type.getMethods()))
          .map(scan::find)
          .filter(Objects::nonNull)
          .forEach(offered -> hidden.remove(offered.method()));
    }
    return hidden;
  }
}
