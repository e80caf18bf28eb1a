package dev.garnish.web;

import dev.garnish.scan.ProxyTargets;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A copy of Kotlin's {@code <function>$default} method, which hands over the arguments where the
 * original calls the function. Nothing else can show a final or private function's defaults without
 * running it.
 *
 * <p>The copy lies in a class of its own, so it reaches the controller's private and protected
 * members through method handles.
 */
final class DefaultsProbe {
  private static final Logger LOG = LoggerFactory.getLogger(DefaultsProbe.class);
  private static final AtomicInteger COPIES = new AtomicInteger();

  /** Stands for the call to the function, where the copy's other links have an opcode. */
  private static final int HAND_OVER = -1;

  private final Method function;
  private final Method original;

  /** Null if none could be made. */
  private final @Nullable Method copy;

  DefaultsProbe(Method function, Method original) {
    this.function = function;
    this.original = original;
    this.copy = makeCopy();
  }

  /** What the function would be called with, its object first; empty if that cannot be known. */
  Optional<@Nullable Object[]> run(@Nullable Object[] arguments) throws Exception {
    try {
      if (copy != null) {
        copy.invoke(null, arguments);
      }
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Arguments found) {
        return Optional.of(found.values);
      }
      if (!(e.getCause() instanceof LinkageError)) {
        ReflectionUtils.rethrowException(e.getTargetException());
      }
      LOG.debug("A default of {} cannot be worked out", function, e);
    }
    return Optional.empty();
  }

  private @Nullable Method makeCopy() {
    Class<?> holder = original.getDeclaringClass();
    String name = Type.getInternalName(holder);
    try (InputStream bytes = holder.getResourceAsStream("/" + name + ".class")) {
      Copier copier = new Copier(name + "$GarnishDefaults" + COPIES.incrementAndGet());
      new ClassReader(bytes).accept(copier, ClassReader.SKIP_DEBUG);
      // An inline function's body is in that method itself, and must not run here.
      return copier.calls != 1
          ? null
          : MethodHandles.privateLookupIn(holder, MethodHandles.lookup())
              .defineClass(copier.writer.toByteArray())
              .getMethod(original.getName(), original.getParameterTypes());
    } catch (IOException | ReflectiveOperationException | LinkageError e) {
      LOG.debug("The defaults of {} cannot be worked out", function, e);
      return null;
    }
  }

  private final class Copier extends ClassVisitor {
    private final ClassWriter writer = new ClassWriter(0);

    /** The original's class and its superclasses, whose members the copy may not be able to use. */
    private final Set<String> family = new HashSet<>();

    private int calls;

    Copier(String name) {
      super(SpringAsmInfo.ASM_VERSION);
      writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
      for (Class<?> type = original.getDeclaringClass();
          type != null && type != Object.class;
          type = type.getSuperclass()) {
        family.add(Type.getInternalName(type));
      }
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      return name.equals(original.getName())
              && descriptor.equals(Type.getMethodDescriptor(original))
          ? new Code(
              writer.visitMethod(
                  Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, name, descriptor, null, null))
          : null;
    }

    private final class Code extends MethodVisitor {
      Code(MethodVisitor writer) {
        super(SpringAsmInfo.ASM_VERSION, writer);
      }

      @Override
      public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        if (family.contains(owner)) {
          boolean reads = opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC;
          link(opcode, owner, name, reads ? "()" + descriptor : "(" + descriptor + ")V");
        } else {
          super.visitFieldInsn(opcode, owner, name, descriptor);
        }
      }

      @Override
      public void visitMethodInsn(
          int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (owner.equals(Type.getInternalName(function.getDeclaringClass()))
            && name.equals(function.getName())
            && descriptor.equals(Type.getMethodDescriptor(function))) {
          calls++;
          link(opcode, owner, name, descriptor, HAND_OVER);
        } else if (family.contains(owner) && !name.equals("<init>")) {
          link(opcode, owner, name, descriptor);
        } else {
          super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }
      }

      @Override
      public void visitInvokeDynamicInsn(
          String name, String descriptor, Handle bootstrap, Object... constants) {
        if (bootstrap.getName().equals("metafactory")
            && constants[1] instanceof Handle body
            && body.getTag() == Opcodes.H_INVOKESTATIC
            && body.getOwner().equals(holder().getInternalName())) {
          super.visitInvokeDynamicInsn(
              name,
              descriptor,
              linker("lambda"),
              holder(),
              constants[0],
              body.getName(),
              Type.getMethodType(body.getDesc()),
              constants[2]);
        } else {
          super.visitInvokeDynamicInsn(name, descriptor, bootstrap, constants);
        }
      }

      private Type holder() {
        return Type.getType(original.getDeclaringClass());
      }

      private static Handle linker(String name) {
        Method bootstrap = ClassUtils.getMethod(Linker.class, name, (Class<?>[]) null);
        return new Handle(
            Opcodes.H_INVOKESTATIC,
            Type.getInternalName(Linker.class),
            name,
            Type.getMethodDescriptor(bootstrap),
            false);
      }

      private void link(int opcode, String owner, String name, String descriptor) {
        link(opcode, owner, name, descriptor, opcode);
      }

      private void link(int opcode, String owner, String name, String descriptor, int kind) {
        boolean isStatic =
            opcode == Opcodes.INVOKESTATIC
                || opcode == Opcodes.GETSTATIC
                || opcode == Opcodes.PUTSTATIC;
        super.visitInvokeDynamicInsn(
            name,
            isStatic ? descriptor : "(L" + owner + ";" + descriptor.substring(1),
            linker("link"),
            kind,
            holder(),
            Type.getObjectType(owner));
      }
    }
  }

  /** Public only because the copy lies in the application's package. */
  public static final class Linker {
    private Linker() {}

    /** Links one instruction of the copy, with the access that the original's class has. */
    public static CallSite link(
        MethodHandles.Lookup copy,
        String name,
        MethodType type,
        int kind,
        Class<?> holder,
        Class<?> owner)
        throws ReflectiveOperationException {
      MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(holder, copy);
      MethodHandle target =
          switch (kind) {
            case Opcodes.GETFIELD -> lookup.findGetter(owner, name, type.returnType());
            case Opcodes.GETSTATIC -> lookup.findStaticGetter(owner, name, type.returnType());
            case Opcodes.PUTFIELD -> lookup.findSetter(owner, name, type.lastParameterType());
            case Opcodes.PUTSTATIC ->
                lookup.findStaticSetter(owner, name, type.lastParameterType());
            case Opcodes.INVOKESTATIC -> lookup.findStatic(owner, name, type);
            case Opcodes.INVOKESPECIAL ->
                lookup.findSpecial(owner, name, type.dropParameterTypes(0, 1), holder);
            case HAND_OVER ->
                MethodHandles.lookup()
                    .findStatic(
                        Linker.class,
                        "handOver",
                        MethodType.methodType(Object.class, Object[].class))
                    .asCollector(Object[].class, type.parameterCount());
            default -> lookup.findVirtual(owner, name, type.dropParameterTypes(0, 1));
          };
      target = target.asFixedArity().asType(type);
      if (kind == Opcodes.GETFIELD || kind == Opcodes.PUTFIELD || kind == Opcodes.INVOKESPECIAL) {
        // A proxy cannot pass these on to its target, and its own fields are null.
        MethodHandle targetOf =
            MethodHandles.lookup()
                .findStatic(ProxyTargets.class, "targetOf", MethodType.genericMethodType(1));
        target =
            MethodHandles.filterArguments(
                target, 0, targetOf.asType(MethodType.methodType(owner, owner)));
      }
      return new ConstantCallSite(target);
    }

    /** Links the making of a lambda, whose body is a private method of the original's class. */
    public static CallSite lambda(
        MethodHandles.Lookup copy,
        String name,
        MethodType type,
        Class<?> holder,
        MethodType declared,
        String body,
        MethodType bodyType,
        MethodType actual)
        throws ReflectiveOperationException, LambdaConversionException {
      MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(holder, copy);
      return LambdaMetafactory.metafactory(
          lookup, name, type, declared, lookup.findStatic(holder, body, bodyType), actual);
    }

    @SuppressWarnings("DoNotCallSuggester")
    static Object handOver(@Nullable Object[] values) {
      throw new Arguments(values);
    }
  }

  /** Ends the copy, whatever the function's return type is. */
  private static final class Arguments extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Object[] values;

    Arguments(@Nullable Object[] values) {
      super(null, null, false, false);
      this.values = values;
    }
  }
}
