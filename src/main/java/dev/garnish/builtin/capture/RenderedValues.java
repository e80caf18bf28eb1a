package dev.garnish.builtin.capture;

import org.jspecify.annotations.Nullable;

/** What a call was given and how it ended, as text. Null is what is hidden or was not there. */
record RenderedValues(
    @Nullable String arguments, @Nullable String result, @Nullable String failure) {
  static final RenderedValues NONE = new RenderedValues(null, null, null);

  int length() {
    return length(arguments) + length(result) + length(failure);
  }

  private static int length(@Nullable String text) {
    return text == null ? 0 : text.length();
  }
}
