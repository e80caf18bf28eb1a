package dev.garnish.beans;

import dev.garnish.scan.ClassScans;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;

/**
 * The types that the application's beans ask to have injected, read from their classes before they
 * exist.
 */
final class InjectedTypes {
  private static final Pattern INJECTS =
      Pattern.compile(
          "(org\\.springframework|jakarta|javax)\\..*\\.(Autowired|Inject|Resource|Bean|Lookup)");

  private final Set<Class<?>> types = new HashSet<>();

  InjectedTypes(ConfigurableListableBeanFactory beans, ClassScans classes) {
    for (String name : beans.getBeanDefinitionNames()) {
      Class<?> type = beans.getType(name, false);
      if (type != null) {
        classes.of(type).hierarchy().forEach(owner -> read(owner, type));
      }
    }
    types.remove(Object.class);
  }

  boolean include(Class<?> beanClass) {
    return types.stream().anyMatch(type -> type.isAssignableFrom(beanClass));
  }

  private void read(Class<?> owner, Class<?> beanClass) {
    try {
      Stream.of(owner.getDeclaredConstructors()).forEach(this::addParameters);
      for (Field field : owner.getDeclaredFields()) {
        if (injects(field)) {
          add(ResolvableType.forField(field, beanClass));
        }
      }
      for (Method method : owner.getDeclaredMethods()) {
        if (injects(method)) {
          addParameters(method);
          // Another @Bean method may call this one, and so may any bean call a @Lookup method.
          add(ResolvableType.forMethodReturnType(method, beanClass));
        }
      }
    } catch (LinkageError | TypeNotPresentException e) {
      LoggerFactory.getLogger(InjectedTypes.class)
          .debug("Could not read what {} injects", owner, e);
    }
  }

  private static boolean injects(AnnotatedElement member) {
    return Stream.of(member.getDeclaredAnnotations())
        .anyMatch(annotation -> INJECTS.matcher(annotation.annotationType().getName()).matches());
  }

  private void addParameters(Executable code) {
    for (int i = 0; i < code.getParameterCount(); i++) {
      add(ResolvableType.forMethodParameter(MethodParameter.forExecutable(code, i)));
    }
  }

  /** Also what a list, a provider or an array holds, two levels deep. */
  private void add(ResolvableType type) {
    types.add(type.isArray() ? type.getComponentType().toClass() : type.toClass());
    for (ResolvableType argument : type.getGenerics()) {
      types.add(argument.toClass());
      types.addAll(List.of(argument.resolveGenerics(Object.class)));
    }
  }
}
