package dev.garnish.proxy;

import dev.garnish.engine.BeanReach;
import dev.garnish.engine.Reach;
import dev.garnish.engine.ReachStatus;
import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ClassScans;
import java.lang.reflect.Method;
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
public final class ProxyReach {
  /** Annotations whose post-processor keeps the object that it is shown, to call it later. */
  private static final Pattern CALLED_LATER =
      Pattern.compile(
          "org\\.springframework\\.scheduling\\.annotation\\.Schedule[ds]|(org\\.springframework\\.(amqp|jms|kafka|pulsar)|io\\.awspring)\\..*(Listener|Handler)s?");

  private ProxyReach() {}

  /**
   * For a bean whose calls pass Garnish's advice.
   *
   * @param proxy the outermost one
   */
  public static BeanReach intercepted(String name, ClassScan scan, Object proxy, boolean circular) {
    Map<Method, Reach> exceptions =
        Proxy.isProxyClass(proxy.getClass()) ? hidden(scan, proxy) : closed(scan);
    if (circular) {
      Reach partly =
          new Reach(
              ReachStatus.PARTLY,
              "the bean '%s' is part of a circular reference, so Spring schedules it, or has it listen, without its proxy. Break the circle with @Lazy%s"
                  .formatted(name, ProxyHazards.WEAVE));
      scan.selectable()
          .filter(
              method ->
                  ProxyHazards.annotationNames(method.method())
                      .anyMatch(CALLED_LATER.asMatchPredicate()))
          .forEach(method -> exceptions.put(method.method(), partly));
    }
    // An interface's default methods call one another through such a proxy.
    boolean everyCall =
        scan.isInterfaceProxy() && ProxyLevels.of(proxy).size() == 1 && JoinedAdvisor.isIn(proxy);
    return BeanReach.of(name, scan, everyCall ? Reach.EVERY_CALL : Reach.INTERCEPTED)
        .except(exceptions)
        .warnedOf(warnings(scan));
  }

  /**
   * For the class behind a repository's proxy, which is no bean, if it has decorators of its own.
   */
  public static Optional<BeanReach> behindInterface(String name, Object bean, ClassScans classes) {
    List<Advised> levels = ProxyLevels.of(bean);
    Object target =
        levels.isEmpty() ? null : AopProxyUtils.getSingletonTarget(levels.get(levels.size() - 1));
    ClassScan scan = target == null ? null : classes.of(target.getClass());
    if (scan == null
        || scan.isInterfaceProxy()
        || !scan.hasDecorations()
        || classes.of(bean.getClass()).type().isInstance(target)) {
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
    return Optional.of(BeanReach.of(name, scan, missed)).filter(report -> own);
  }

  /** For a bean that is not made yet, and is to get a proxy. */
  public static BeanReach forecast(String name, ClassScan scan) {
    return BeanReach.of(name, scan, Reach.EXPECTED)
        .except(closed(scan))
        .warnedOf(warnings(scan))
        .asForecast();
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
                                    ReachStatus.MISSED,
                                    "the method " + why + ProxyHazards.WEAVE))));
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
