package dev.garnish.scan;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ConcurrentReferenceHashMap;

/** Reads bytecode for calls on {@code this}, which never pass through a proxy. */
final class SelfCalls {
  /** For each class: who calls each method, which is keyed by name and descriptor. */
  private static final Map<Class<?>, Map<String, Set<String>>> CALLERS =
      new ConcurrentReferenceHashMap<>();

  /** What javac and kotlinc add to the name of the method that a piece of code was written in. */
  private static final Pattern GENERATED = Pattern.compile("^lambda\\$|(_delegate)?\\$.*");

  private final Class<?> owner;
  private final Map<String, Set<String>> calls = new HashMap<>();
  private final Set<String> visited = new HashSet<>();

  /**
   * For each static method that is a Kotlin lambda's body: the slots in which it is given {@code
   * this}.
   */
  private final Map<String, Set<Integer>> captures = new HashMap<>();

  private SelfCalls(Class<?> owner) {
    this.owner = owner;
    read(Type.getInternalName(owner));
  }

  /** The methods, as {@code class#method}, that call this one directly. */
  static Set<String> to(ScannedMethod method, List<Class<?>> hierarchy) {
    Set<String> callers = new TreeSet<>();
    for (Class<?> owner : hierarchy) {
      Map<String, Set<String>> calls =
          CALLERS.computeIfAbsent(owner, type -> new SelfCalls(type).calls);
      for (Method declaration : method.declarations()) {
        callers.addAll(
            calls.getOrDefault(
                declaration.getName() + Type.getMethodDescriptor(declaration), Set.of()));
      }
    }
    return callers;
  }

  /** Reads the class, or one that is nested in it and may hold its {@code this} in a field. */
  private void read(String code) {
    if (!visited.add(code)) {
      return;
    }
    List<String> nested = new ArrayList<>();
    boolean own = code.equals(Type.getInternalName(owner));
    ClassVisitor visitor =
        new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
          @Override
          public void visitInnerClass(
              String name, @Nullable String outer, @Nullable String inner, int access) {
            if (name.startsWith(code + "$")
                && (inner == null || (access & Opcodes.ACC_STATIC) == 0)) {
              nested.add(name);
            }
          }

          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            boolean isStatic = (access & Opcodes.ACC_STATIC) != 0;
            // Kotlin moves an open suspend function's body into a static method.
            Set<Integer> self =
                own && (!isStatic || name.endsWith("$suspendImpl"))
                    ? Set.of(0)
                    : captures.getOrDefault(name + descriptor, Set.of());
            if ((access & Opcodes.ACC_BRIDGE) != 0 || (isStatic && self.isEmpty())) {
              return null;
            }
            String caller = code.replace('/', '.') + "#" + GENERATED.matcher(name).replaceAll("");
            return new ThisTracker(
                name,
                self,
                Type.getDescriptor(owner),
                callee -> calls.computeIfAbsent(callee, key -> new TreeSet<>()).add(caller),
                captures::put);
          }
        };
    ClassFiles.visit(
        owner, code, visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES, "self-calls");
    nested.forEach(this::read);
  }
}
