package dev.garnish.support.rendering;

import static dev.garnish.support.secret.SecretText.MASK;

import dev.garnish.Call;
import dev.garnish.DecoratedMethod;
import dev.garnish.support.AsyncTypes;
import dev.garnish.support.Signatures;
import dev.garnish.support.rendering.CallDescription.Part;
import dev.garnish.support.secret.Secrecy;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes the arguments and outcomes of one method's calls, masked. The {@code describe} methods
 * give one text at once, and hide what the observed calls on the current thread hide. An observer
 * that follows a call to its end begins a {@link CallDescription}.
 */
public final class CallText {
  private static final int MAX_SIGNATURES = 16;

  private final DecoratedMethod method;
  private final Privacy privacy;
  private final Renderers renderers;

  /** False for a {@code void} method, and for a stream, whose elements are not kept. */
  private final boolean hasResult;

  /** By their masks, which depend on the callers. */
  private final Map<Set<String>, MaskedSignature> signatures = new ConcurrentHashMap<>();

  public CallText(DecoratedMethod method, Privacy privacy, Renderers renderers) {
    this.method = method;
    this.privacy = privacy;
    this.renderers = renderers;
    this.hasResult =
        Signatures.hasResult(method.method())
            && !AsyncTypes.isStream(Signatures.result(method.method()).toClass());
  }

  /**
   * Writes a text without the further masks of the observers above, which an operator can attach.
   * The secrets that they have found by the usual names stay hidden if they have no such masks.
   */
  public String unswayed(Function<CallText, String> describe) {
    PrivacyScope outer = PrivacyScope.current();
    if (outer == null || privacy.and(outer.privacy).equals(privacy)) {
      return describe.apply(this);
    }
    PrivacyScope.setCurrent(null);
    try {
      return describe.apply(this);
    } finally {
      PrivacyScope.setCurrent(outer);
    }
  }

  /** Call it if arguments are shown. */
  public void warnIfNameless() {
    // Nobody can recompile the default method of a library's interface.
    boolean foreign =
        method.method().isDefault()
            && !method
                .method()
                .getDeclaringClass()
                .getProtectionDomain()
                .equals(method.type().getProtectionDomain());
    if (method.parameterNames().isEmpty() && !foreign) {
      method.warn(
          "logs only its arguments' types, because masks need parameter names. Compile with"
              + " -parameters; for a function, use a method reference.");
    }
  }

  /** The start of a text, such that it cannot break or forge a line. */
  public static String escaped(String text) {
    return PlainText.escape(text, new StringBuilder()).toString();
  }

  /** The masked text of these arguments, as in {@code user="ann", password=***}. */
  public String describeArguments(@Nullable Object[] arguments) {
    return Objects.toString(beginRecorded(arguments).arguments(), MASK);
  }

  /** The masked text of a result. The call's arguments say what else is a secret. */
  public String describeResult(@Nullable Object[] arguments, @Nullable Object result) {
    return hasResult ? Objects.toString(beginRecorded(arguments).result(result), MASK) : "";
  }

  /**
   * The masked text of a failure and its root cause. The call's arguments say what else is a
   * secret, and whether messages may be shown at all.
   */
  public String describeFailure(@Nullable Object[] arguments, Throwable failure) {
    return beginRecorded(arguments).failure(failure).toString();
  }

  /** Begins a log line, which shows what this observer's own options allow. */
  public CallDescription beginLogged(@Nullable Object[] arguments) {
    PrivacyScope scope = PrivacyScope.beneath(PrivacyScope.currentRead(), privacy);
    MaskedSignature signature = signature(scope);
    ArgumentsText text = new ArgumentsText(arguments, signature, scope.secrets);
    Set<Part> shown = partsShown(privacy, signature);
    if (text.withheld()) {
      shown.remove(Part.MESSAGES);
    }
    return new CallDescription(scope, signature, text, shown);
  }

  /** Begins an entry in a captured tree, where what the callers hide is hidden too. */
  public CallDescription beginRecorded(@Nullable Object[] arguments) {
    PrivacyScope scope = PrivacyScope.beneath(PrivacyScope.currentRead(), privacy);
    MaskedSignature signature = signature(scope);
    ArgumentsText text = new ArgumentsText(arguments, signature, scope.secrets);
    Set<Part> shown = partsShown(scope.privacy, signature);
    if (text.withheld() || scope.withheld) {
      shown.remove(Part.MESSAGES);
    }
    return new CallDescription(scope.recorded(text), signature, text, shown);
  }

  private Set<Part> partsShown(Privacy allowed, MaskedSignature signature) {
    Set<Part> parts = EnumSet.noneOf(Part.class);
    if (allowed.arguments()) {
      parts.add(Part.ARGUMENTS);
    }
    if (allowed.result() && hasResult) {
      parts.add(Part.RESULT);
    }
    if (allowed.arguments() && signature.result() == Secrecy.NONE) {
      parts.add(Part.MESSAGES);
    }
    return parts;
  }

  /** Runs a call that this observer does not show, so that no other shows its secrets either. */
  public @Nullable Object proceedUnshown(Call call) throws Throwable {
    PrivacyScope outer = PrivacyScope.current();
    if (outer == null && privacy.isUsual()) {
      return call.proceed();
    }
    PrivacyScope scope = scopeOf(call.arguments());
    if (outer != null && outer.isRead()) {
      scope.read();
    }
    return scope.observe(
        call,
        (result, failure, nanos) -> {
          // A span further out shows a failure, though it has read nothing so far.
          if (outer != null && (outer.isRead() || failure != null)) {
            scope.read();
            MaskedSignature signature = signature(scope);
            signature.searchResult(result, scope.secrets);
            scope.keepHiddenOutcome(result, failure, signature.shapes());
          }
        });
  }

  /** The scope of a call that is not shown. Its arguments are read only if something needs them. */
  public PrivacyScope scopeOf(@Nullable Object[] arguments) {
    PrivacyScope outer = PrivacyScope.current();
    PrivacyScope scope = PrivacyScope.beneath(outer, privacy);
    scope.searchWhenRead(
        () -> {
          if (outer != null) {
            outer.read();
          }
          signature(scope).searchArguments(arguments, scope.secrets);
        });
    return scope;
  }

  private MaskedSignature signature(PrivacyScope scope) {
    MaskedSignature known = signatures.get(scope.privacy.masks());
    if (known != null) {
      return known;
    }
    if (signatures.size() >= MAX_SIGNATURES) {
      signatures.clear();
    }
    return signatures.computeIfAbsent(
        scope.privacy.masks(), masks -> MaskedSignature.of(method, masks, renderers));
  }
}
