package dev.garnish.inside;

import dev.garnish.CallRefusedException;
import dev.garnish.context.Causes;
import dev.garnish.inside.cause.Evidence;
import dev.garnish.inside.observation.ErrorText;
import dev.garnish.inside.sampling.OwnCode;
import dev.garnish.support.rendering.RenderedText;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a failure was thrown. */
record Origin(
    List<String> stack,
    @Nullable String ownFrame,
    Evidence.Source source,
    @Nullable String sqlState) {
  private static final int TOP_FRAMES = 8;

  static Origin of(Throwable failure, OwnCode code) {
    StackTraceElement[] stack = Causes.root(failure).getStackTrace();
    return new Origin(
        Stream.of(stack).limit(TOP_FRAMES).map(OwnCode::describe).toList(),
        code.innermost(stack),
        sourceOf(failure),
        ErrorText.sqlState(failure));
  }

  private static Evidence.Source sourceOf(Throwable failure) {
    if (failure instanceof CallRefusedException) {
      return Evidence.Source.REFUSAL;
    }
    return ErrorText.isOfDatabase(failure) ? Evidence.Source.DATABASE : Evidence.Source.OTHER;
  }

  Evidence.Failure evidence(RenderedText text, Evidence.Stage stage) {
    return new Evidence.Failure(text.toString(), stage, source, ownFrame, sqlState);
  }
}
