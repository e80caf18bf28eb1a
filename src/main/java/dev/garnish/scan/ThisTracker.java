package dev.garnish.scan;

import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Follows a method's operand stack far enough to know which slots hold {@code this}. That tells
 * {@code this.other()} from {@code self.other()} on an injected proxy of the same class.
 */
final class ThisTracker extends MethodVisitor implements Opcodes {
  private static final String DEFAULTS = "$default";

  private final String methodName;
  private final Set<Integer> thisVariables;
  private final String ownerDescriptor;
  private final Consumer<String> selfCalls;
  private final BiConsumer<String, Set<Integer>> captures;
  private boolean restoring;
  private final Map<Label, List<Boolean>> stackAtLabel = new HashMap<>();
  private List<Boolean> stack = new ArrayList<>();

  /**
   * Creates a tracker for one method.
   *
   * @param self the parameters that hold {@code this}; none in an inner class, which has it in a
   *     field
   * @param selfCalls given each callee's name and descriptor
   * @param captures given each static lambda body that is handed {@code this}, and in which slots
   */
  ThisTracker(
      String methodName,
      Set<Integer> self,
      String ownerDescriptor,
      Consumer<String> selfCalls,
      BiConsumer<String, Set<Integer>> captures) {
    super(SpringAsmInfo.ASM_VERSION);
    this.methodName = methodName;
    this.thisVariables = new HashSet<>(self);
    this.captures = captures;
    this.ownerDescriptor = ownerDescriptor;
    this.selfCalls = selfCalls;
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    int sizes = Type.getArgumentsAndReturnSizes(descriptor);
    int slots = (sizes >> 2) - (opcode == INVOKESTATIC ? 1 : 0);
    // An override that calls super is still the one call that came through the proxy.
    boolean sameCall = opcode == INVOKESPECIAL && methodName.equals(name);
    if (opcode != INVOKESTATIC && !sameCall && isThis(slots)) {
      selfCalls.accept(name + descriptor);
    }
    if (opcode == INVOKESTATIC && name.endsWith(DEFAULTS) && isThis(slots)) {
      selfCalls.accept(withAllArguments(name, descriptor));
    }
    replace(slots, sizes & 3);
  }

  /**
   * Kotlin fills in default arguments in a static method that takes the object first, and masks and
   * a marker last.
   */
  private static String withAllArguments(String name, String descriptor) {
    Type[] types = Type.getArgumentTypes(descriptor);
    int masks = (types.length - 2 + Integer.SIZE) / (Integer.SIZE + 1);
    return name.substring(0, name.length() - DEFAULTS.length())
        + Type.getMethodDescriptor(
            Type.getReturnType(descriptor),
            Arrays.copyOfRange(types, 1, Math.max(1, types.length - 1 - masks)));
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    int sizes = Type.getArgumentsAndReturnSizes(descriptor);
    int captured = (sizes >> 2) - 1;
    if (arguments.length > 1 && arguments[1] instanceof Handle body) {
      if (body.getTag() == H_INVOKESTATIC) {
        captures.accept(
            body.getName() + body.getDesc(),
            IntStream.range(0, captured)
                .filter(slot -> isThis(captured - slot))
                .boxed()
                .collect(toSet()));
      } else if (isThis(captured)) {
        selfCalls.accept(body.getName() + body.getDesc());
      }
    }
    replace(captured, sizes & 3);
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    switch (opcode) {
      case ALOAD -> stack.add(thisVariables.contains(variable));
      case ASTORE -> {
        if (isThis(1)) {
          thisVariables.add(variable);
        } else if (!restoring) {
          thisVariables.remove(variable);
        }
        restoring = false;
        replace(1, 0);
      }
      case ILOAD, FLOAD -> replace(0, 1);
      case LLOAD, DLOAD -> replace(0, 2);
      case LSTORE, DSTORE -> replace(2, 0);
      default -> replace(1, 0);
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    int size = Type.getType(descriptor).getSize();
    switch (opcode) {
      case GETSTATIC -> replace(0, size);
      case PUTSTATIC -> replace(size, 0);
      case PUTFIELD -> replace(size + 1, 0);
      default -> {
        // A coroutine that resumes reads its variables back from such fields.
        restoring = name.startsWith("L$");
        replace(1, size - 1);
        stack.add(name.startsWith("this$") && descriptor.equals(ownerDescriptor));
      }
    }
  }

  @Override
  public void visitInsn(int opcode) {
    switch (opcode) {
      case NOP -> {}
      case DUP -> stack.add(isThis(1));
      case LCONST_0, LCONST_1, DCONST_0, DCONST_1, DUP2 -> replace(0, 2);
      case POP, MONITORENTER, MONITOREXIT -> replace(1, 0);
      case POP2 -> replace(2, 0);
      case DUP_X1 -> replace(2, 3);
      case DUP_X2 -> replace(3, 4);
      case DUP2_X1 -> replace(3, 5);
      case DUP2_X2 -> replace(4, 6);
      case IASTORE, FASTORE, AASTORE, BASTORE, CASTORE, SASTORE -> replace(3, 0);
      case LASTORE, DASTORE -> replace(4, 0);
      case INEG, FNEG, I2F, F2I, I2B, I2C, I2S, ARRAYLENGTH -> replace(1, 1);
      case I2L, I2D, F2L, F2D -> replace(1, 2);
      case LALOAD, DALOAD, LNEG, DNEG, L2D, D2L, SWAP -> replace(2, 2);
      case LSHL, LSHR, LUSHR -> replace(3, 2);
      case LADD, DADD, LSUB, DSUB, LMUL, DMUL, LDIV, DDIV, LREM, DREM, LAND, LOR, LXOR ->
          replace(4, 2);
      case LCMP, DCMPL, DCMPG -> replace(4, 1);
      case IRETURN, LRETURN, FRETURN, DRETURN, ARETURN, RETURN, ATHROW -> stack.clear();
      // What is left pushes a constant, or makes one slot out of two.
      default -> replace(opcode <= FCONST_2 ? 0 : 2, 1);
    }
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    replace(opcode == NEWARRAY ? 1 : 0, 1);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    if (opcode != CHECKCAST) {
      replace(opcode == NEW ? 0 : 1, 1);
    }
  }

  @Override
  public void visitLdcInsn(Object value) {
    replace(0, value instanceof Long || value instanceof Double ? 2 : 1);
  }

  @Override
  public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
    replace(dimensions, 1);
  }

  @Override
  public void visitJumpInsn(int opcode, Label label) {
    if (opcode != GOTO) {
      replace(opcode >= IF_ICMPEQ && opcode <= IF_ACMPNE ? 2 : 1, 0);
    }
    stackAtLabel.put(label, List.copyOf(stack));
  }

  @Override
  public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... cases) {
    visitJumpInsn(TABLESWITCH, otherwise);
    Stream.of(cases).forEach(label -> visitJumpInsn(GOTO, label));
  }

  @Override
  public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] cases) {
    visitTableSwitchInsn(0, 0, otherwise, cases);
  }

  @Override
  public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
    stackAtLabel.put(handler, List.of(false));
  }

  @Override
  public void visitLabel(Label label) {
    stack = new ArrayList<>(stackAtLabel.getOrDefault(label, stack));
  }

  private boolean isThis(int depth) {
    return depth > 0 && depth <= stack.size() && stack.get(stack.size() - depth);
  }

  private void replace(int popped, int pushed) {
    stack.subList(Math.max(0, stack.size() - popped), stack.size()).clear();
    stack.addAll(Collections.nCopies(pushed, false));
  }
}
