package shop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** The jar is compiled against Boot 3.5. This finds a moved method on paths that no test takes. */
class LinkageTest {

  @Test
  void everyMethodThatTheJarCallsExists() throws IOException {
    Set<String> missing = new TreeSet<>();
    MethodVisitor calls =
        new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
          @Override
          public void visitMethodInsn(
              int opcode, String owner, String name, String descriptor, boolean isInterface) {
            if (!owner.matches("(java/|\\[).*")
                && !exists(owner.replace('/', '.'), name, descriptor)) {
              missing.add(owner + "." + name + descriptor);
            }
          }
        };
    ClassVisitor methods =
        new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return calls;
          }
        };
    Resource[] classes =
        new PathMatchingResourcePatternResolver().getResources("classpath*:dev/garnish/**/*.class");
    for (Resource type : classes) {
      new ClassReader(type.getContentAsByteArray()).accept(methods, 0);
    }

    assertThat(classes).hasSizeGreaterThan(100);
    assertThat(missing).isEmpty();
  }

  private static boolean exists(String owner, String name, String descriptor) {
    Class<?> type = ClassUtils.resolveClassName(owner, null);
    if (name.equals("<init>")) {
      return Stream.of(type.getDeclaredConstructors())
          .map(Type::getConstructorDescriptor)
          .anyMatch(descriptor::equals);
    }
    return Stream.of(
            type.getMethods(),
            ReflectionUtils.getAllDeclaredMethods(type),
            Object.class.getMethods())
        .flatMap(Stream::of)
        .anyMatch(
            method ->
                method.getName().equals(name)
                    && Type.getMethodDescriptor(method).equals(descriptor));
  }
}
