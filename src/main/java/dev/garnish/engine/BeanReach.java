package dev.garnish.engine;

import dev.garnish.scan.ClassScan;
import dev.garnish.scan.ScannedMethod;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a way in reports of one bean.
 *
 * @param made false for a forecast from the declared type, which the report of the finished bean
 *     replaces
 * @param named whether method patterns can name it
 * @param whole the reach of its methods, but for the exceptions
 * @param selfCalls whether its calls on {@code this} are intercepted too
 * @param warnings what else is wrong with the way it is intercepted
 */
public record BeanReach(
    String bean,
    ClassScan scan,
    boolean made,
    boolean named,
    Reach whole,
    Map<Method, Reach> exceptions,
    boolean selfCalls,
    List<String> warnings) {

  BeanReach except(Method declaration, Reach reach) {
    Map<Method, Reach> all = new HashMap<>(exceptions);
    all.put(declaration, reach);
    return new BeanReach(bean, scan, made, named, whole, all, selfCalls, warnings);
  }

  Reach of(Method declaration) {
    return exceptions.getOrDefault(declaration, whole);
  }

  boolean hasSites() {
    return whole.runsLayers() && isClassKnown();
  }

  /**
   * Not for a forecast from an abstract type. A finished bean may have one, as with
   * {@code @Lookup}.
   */
  boolean isClassKnown() {
    Class<?> type = scan.objectClass();
    return !Modifier.isAbstract(type.getModifiers()) || (made && !type.isInterface());
  }

  List<String> names(ScannedMethod method) {
    return named ? scan.names(method) : List.of();
  }
}
