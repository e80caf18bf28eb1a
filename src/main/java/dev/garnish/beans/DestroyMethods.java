package dev.garnish.beans;

import static java.util.Objects.requireNonNullElse;

import dev.garnish.scan.ClassScan;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Finds the methods that Spring may call to destroy a bean. */
final class DestroyMethods {
  private DestroyMethods() {}

  /** Returns their names. */
  static Set<String> of(ClassScan scan, @Nullable BeanDefinition definition) {
    Set<String> names = new HashSet<>();
    if (DisposableBean.class.isAssignableFrom(scan.objectClass())) {
      names.add("destroy");
    }
    if (AutoCloseable.class.isAssignableFrom(scan.objectClass())) {
      names.add("close");
    }
    if (definition instanceof RootBeanDefinition root) {
      // Spring has listed the @PreDestroy methods, the private ones with their class's name.
      root.getExternallyManagedDestroyMethods()
          .forEach(name -> names.add(StringUtils.unqualify(name)));
      for (String name : requireNonNullElse(root.getDestroyMethodNames(), new String[0])) {
        Stream<String> candidates =
            name.equals(AbstractBeanDefinition.INFER_METHOD)
                ? Stream.of("close", "shutdown")
                    .filter(inferred -> ClassUtils.hasMethod(scan.objectClass(), inferred))
                : Stream.of(name);
        candidates.filter(StringUtils::hasText).map(StringUtils::unqualify).forEach(names::add);
      }
    }
    return names;
  }
}
