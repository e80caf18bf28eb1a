package dev.garnish.weave;

import dev.garnish.engine.BeanReach;
import dev.garnish.engine.Reach;
import dev.garnish.scan.ClassScan;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;

/** Says which of a bean's methods can be woven, and why not the others. */
public final class WovenReach {
  private WovenReach() {}

  public static BeanReach of(String name, ClassScan scan) {
    return BeanReach.of(name, scan, Reach.EVERY_CALL).except(refused(scan));
  }

  /** For a bean that is not made yet. An abstract type does not say where the code will be. */
  public static BeanReach forecast(String name, ClassScan scan) {
    boolean isAbstract = Modifier.isAbstract(scan.objectClass().getModifiers());
    return BeanReach.of(name, scan, Reach.EXPECTED)
        .except(isAbstract ? Map.of() : refused(scan))
        .asForecast();
  }

  private static Map<Method, Reach> refused(ClassScan scan) {
    Map<Method, Reach> refused = new HashMap<>();
    scan.selectable()
        .forEach(
            method ->
                Weaving.obstacle(method.declarations())
                    .ifPresent(why -> refused.put(method.method(), Reach.missed(why))));
    return refused;
  }
}
