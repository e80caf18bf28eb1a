package dev.garnish.scan;

import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.KotlinDetector;

/**
 * Recognises Kotlin's inline functions without kotlin-reflect. kotlinc marks one with a local
 * variable {@code $i$f$<name>}, in the first slot after its parameters and to the end of its code.
 */
@ApiStatus.Internal
public final class InlineFunctions {
  /** Each by name and descriptor. */
  private static final ClassValue<Set<String>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          return read(type);
        }
      };

  /** Follows the function's name in a warning. */
  public static final String PROBLEM =
      ": decorators do not run when Kotlin calls an inline function. Remove 'inline'.";

  private InlineFunctions() {}

  public static boolean contains(Method method) {
    return KotlinDetector.isKotlinType(method.getDeclaringClass())
        && BY_CLASS
            .get(method.getDeclaringClass())
            .contains(method.getName() + Type.getMethodDescriptor(method));
  }

  private static Set<String> read(Class<?> type) {
    Set<String> found = new HashSet<>();
    ClassVisitor visitor =
        new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            int firstFree = Type.getArgumentsAndReturnSizes(descriptor) >> 2;
            return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
              private @Nullable Label last;

              @Override
              public void visitLabel(Label label) {
                last = label;
              }

              @Override
              public void visitLocalVariable(
                  String local,
                  String of,
                  @Nullable String generic,
                  Label from,
                  Label to,
                  int slot) {
                if (slot == firstFree && to.equals(last) && local.equals("$i$f$" + name)) {
                  found.add(name + descriptor);
                }
              }
            };
          }
        };
    ClassFiles.visit(
        type, Type.getInternalName(type), visitor, ClassReader.SKIP_FRAMES, "inline functions");
    return found;
  }
}
