package dev.garnish.support.rendering;

import dev.garnish.context.Causes;
import dev.garnish.support.secret.Secrecy;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes one call whose arguments, and so whose secrets, are known. */
public final class CallDescription {
  /** What an observer may be allowed to show of a call. */
  enum Part {
    ARGUMENTS,
    RESULT,

    /** Those of its failure, which often quote arguments. */
    MESSAGES
  }

  private final PrivacyScope scope;
  private final MaskedSignature signature;
  private final ArgumentsText arguments;
  private final Set<Part> shown;

  CallDescription(
      PrivacyScope scope, MaskedSignature signature, ArgumentsText arguments, Set<Part> shown) {
    this.scope = scope;
    this.signature = signature;
    this.arguments = arguments;
    this.shown = shown;
  }

  /** The scope to run the call in. */
  public PrivacyScope scope() {
    return scope;
  }

  /** Writes how the call ended. */
  public RenderedValues end(@Nullable Object result, @Nullable Throwable failure) {
    RenderedText written = failure == null ? result(result) : null;
    scope.keepHiddenOutcome(result, failure, signature.shapes());
    return new RenderedValues(arguments(), written, failure == null ? null : failure(failure));
  }

  /** Null if they are hidden. */
  @Nullable RenderedText arguments() {
    return shown.contains(Part.ARGUMENTS) ? arguments.finish() : null;
  }

  /** Null if it is hidden, or if the method has none. */
  @Nullable RenderedText result(@Nullable Object result) {
    if (shown.contains(Part.RESULT) && signature.names() != null) {
      return rendering().value(result, signature.result()).finish();
    }
    if (scope.isShared() || signature.result() != Secrecy.NONE) {
      signature.searchResult(result, scope.secrets);
    }
    return shown.contains(Part.RESULT) ? rendering().typeOf(result).finish() : null;
  }

  /** The method's failure and its root cause. */
  public RenderedText failure(Throwable failure) {
    if (!shown.contains(Part.MESSAGES)) {
      return typeOf(failure);
    }
    FailureMessages kind = new FailureMessages(Causes.of(failure).toList());
    return withRootCause(
        failure,
        (one, text) -> {
          String message = FailureMessages.messageOf(one);
          if (message != null) {
            text.raw(": ").message(message, kind);
          }
        });
  }

  /** The same without messages, as for a failure of other code, whose arguments are not known. */
  public RenderedText typeOf(Throwable failure) {
    return withRootCause(failure, (one, text) -> {});
  }

  private RenderedText withRootCause(Throwable failure, BiConsumer<Throwable, Rendering> details) {
    Rendering text = rendering();
    details.accept(failure, text.raw(failure.getClass().getName()));
    if (failure.getCause() != null) {
      Throwable root = Causes.root(failure);
      details.accept(root, text.raw(", caused by ").raw(root.getClass().getName()));
    }
    return text.finish();
  }

  /** A text that goes with the call, such as its caller's name. It is masked as a value is. */
  public RenderedText word(String name, String text) {
    return rendering()
        .value(new StandIn.Word(text), signature.shapes().masks().secrecyOf(name))
        .finish();
  }

  private Rendering rendering() {
    return new Rendering(signature.shapes(), scope.secrets);
  }
}
