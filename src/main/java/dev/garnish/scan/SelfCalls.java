package dev.garnish.scan;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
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
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;

/** Reads bytecode for calls on {@code this}, which never pass through a proxy. */
final class SelfCalls {

  /** For each class: who calls each method, which is keyed by name and descriptor. */
  private static final Map<Class<?>, Map<String, Set<String>>> CALLERS =
      new ConcurrentReferenceHashMap<>();

  private static final Pattern LAMBDA = Pattern.compile("^lambda\\$(.+)\\$\\w+$");

  private SelfCalls() {}

  /** The methods, as {@code class#method}, that call this one directly. */
  static Set<String> to(ScannedMethod method, List<Class<?>> hierarchy) {
    Set<String> callers = new TreeSet<>();
    for (Class<?> owner : hierarchy) {
      Map<String, Set<String>> calls = CALLERS.computeIfAbsent(owner, SelfCalls::read);
      for (Method declaration : method.declarations()) {
        callers.addAll(
            calls.getOrDefault(
                declaration.getName() + Type.getMethodDescriptor(declaration), Set.of()));
      }
    }
    return callers;
  }

  private static Map<String, Set<String>> read(Class<?> owner) {
    Map<String, Set<String>> calls = new HashMap<>();
    read(owner, owner, calls);
    for (Class<?> member : owner.getNestMembers()) {
      if (member.getEnclosingClass() == owner && !Modifier.isStatic(member.getModifiers())) {
        read(member, owner, calls);
      }
    }
    return calls;
  }

  private static void read(Class<?> code, Class<?> owner, Map<String, Set<String>> calls) {
    ClassVisitor visitor =
        new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            if ((access & (Opcodes.ACC_STATIC | Opcodes.ACC_BRIDGE)) != 0) {
              return null;
            }

            return new ThisTracker(
                name,
                code == owner,
                Type.getDescriptor(owner),
                callee ->
                    calls
                        .computeIfAbsent(callee, key -> new TreeSet<>())
                        .add(code.getName() + "#" + LAMBDA.matcher(name).replaceFirst("$1")));
          }
        };
    try (InputStream bytes = code.getResourceAsStream(ClassUtils.getClassFileName(code))) {
      if (bytes != null) {
        new ClassReader(bytes).accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot read " + code.getName() + " to look for self-calls", e);
    }
  }
}
