package dev.garnish.builtin.rendering;

import java.util.ArrayList;
import java.util.List;

/**
 * Values as text. A value can turn out to be a secret after it was written, as the first of {@code
 * (confirm, password)} does, so {@link #toString} masks by what is known when it is called.
 */
public final class RenderedText {
  private final String text;
  private final List<Span> spans;
  private final Secrets secrets;
  private final int checkedVersion;

  /**
   * Where one value stands in the text.
   *
   * @param value its start, not escaped
   * @param scalar whether it is a number or the like
   */
  record Span(int start, int end, String value, boolean scalar) {
    boolean isSecret(Secrets secrets) {
      return scalar ? secrets.mayInclude(value) : secrets.mayBeIn(value);
    }
  }

  RenderedText(String text, List<Span> spans, Secrets secrets, int checkedVersion) {
    this.text = text;
    this.spans = spans;
    this.secrets = secrets;
    this.checkedVersion = checkedVersion;
  }

  RenderedText insert(int place, String more) {
    List<Span> moved = new ArrayList<>();
    for (Span span : spans) {
      int shift = span.start() >= place ? more.length() : 0;
      moved.add(new Span(span.start() + shift, span.end() + shift, span.value(), span.scalar()));
    }
    return new RenderedText(
        new StringBuilder(text).insert(place, more).toString(), moved, secrets, checkedVersion);
  }

  @Override
  public String toString() {
    if (secrets.version() == checkedVersion) {
      return text;
    }
    StringBuilder masked = new StringBuilder(text.length());
    int copied = 0;
    for (Span span : spans) {
      if (span.isSecret(secrets)) {
        masked.append(text, copied, span.start()).append(Rendering.MASK);
        copied = span.end();
      }
    }
    return masked.append(text, copied, text.length()).toString();
  }
}
