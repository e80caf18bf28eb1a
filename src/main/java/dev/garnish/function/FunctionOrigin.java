package dev.garnish.function;

import static java.util.Objects.requireNonNull;

import dev.garnish.weave.Weaving;
import java.io.Serializable;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Where a function was written, so that logs and rules know it by its own name.
 *
 * @param method the referenced method if it takes the function's arguments, else the interface's
 * @param annotated the declarations whose annotations apply
 */
record FunctionOrigin(
    Class<?> type, String name, Method method, List<Method> annotated, Object target) {

  static FunctionOrigin of(Serializable function, Class<?> functionType) {
    Method apply =
        Stream.of(functionType.getMethods())
            .filter(m -> Modifier.isAbstract(m.getModifiers()))
            .findFirst()
            .orElseThrow();
    if (!function.getClass().isSynthetic()) {
      return new FunctionOrigin(function.getClass(), apply.getName(), apply, List.of(), function);
    }
    SerializedLambda lambda = describe(function);
    Class<?> owner =
        ClassUtils.resolveClassName(
            lambda.getImplClass().replace('/', '.'), function.getClass().getClassLoader());
    String name = lambda.getImplMethodName();
    Method referenced =
        Stream.of(owner.getDeclaredMethods())
            .filter(m -> !m.isSynthetic() && m.getName().equals(name))
            .filter(m -> Type.getMethodDescriptor(m).equals(lambda.getImplMethodSignature()))
            .filter(m -> m.getParameterCount() == apply.getParameterCount())
            .findFirst()
            .orElse(null);
    if (referenced == null) {
      return new FunctionOrigin(
          owner, name.replaceFirst("^lambda\\$([^$]+)\\$.*", "$1"), apply, List.of(), function);
    }
    Object target = lambda.getCapturedArgCount() == 1 ? lambda.getCapturedArg(0) : function;
    // A proxy, or a woven method, runs its annotations itself.
    return new FunctionOrigin(
        owner,
        name,
        referenced,
        target instanceof Advised || Weaving.runsLayers(target, referenced)
            ? List.of()
            : List.of(referenced),
        target);
  }

  private static SerializedLambda describe(Serializable function) {
    Method writeReplace =
        requireNonNull(ReflectionUtils.findMethod(function.getClass(), "writeReplace"));
    ReflectionUtils.makeAccessible(writeReplace);
    return (SerializedLambda) requireNonNull(ReflectionUtils.invokeMethod(writeReplace, function));
  }
}
