package dev.garnish.weave;

import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.field.FieldList;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.method.MethodList;
import net.bytebuddy.description.method.ParameterDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;

/**
 * Writes a class's parameter names back into its code. JDK 17 leaves them out of the bytes that it
 * gives a transformer (JDK-8240908), and Spring MVC could then bind no argument.
 */
final class ParameterNames extends AsmVisitorWrapper.AbstractBase {

  @Override
  public ClassVisitor wrap(
      TypeDescription type,
      ClassVisitor next,
      Implementation.Context context,
      TypePool pool,
      FieldList<FieldDescription.InDefinedShape> fields,
      MethodList<?> methods,
      int writerFlags,
      int readerFlags) {
    Map<String, MethodDescription> named = new HashMap<>();
    for (MethodDescription method : type.getDeclaredMethods()) {
      if (method.getParameters().stream().anyMatch(ParameterDescription::isNamed)) {
        named.put(Rewriter.keyOf(method), method);
      }
    }
    return new ClassVisitor(OpenedClassReader.ASM_API, next) {
      @Override
      public MethodVisitor visitMethod(
          int access, String name, String descriptor, String signature, String[] exceptions) {
        MethodVisitor writer = super.visitMethod(access, name, descriptor, signature, exceptions);
        MethodDescription method = named.get(name + descriptor);
        if (method == null) {
          return writer;
        }
        for (ParameterDescription parameter : method.getParameters()) {
          writer.visitParameter(
              parameter.isNamed() ? parameter.getName() : null, parameter.getModifiers());
        }
        return new MethodVisitor(OpenedClassReader.ASM_API, writer) {
          @Override
          public void visitParameter(String again, int modifiers) {}
        };
      }
    };
  }
}
