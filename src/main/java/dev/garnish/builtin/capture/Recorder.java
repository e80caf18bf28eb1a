package dev.garnish.builtin.capture;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Capture;
import dev.garnish.annotation.Follow;
import dev.garnish.builtin.Durations;
import dev.garnish.builtin.rendering.CallText;
import dev.garnish.builtin.rendering.Renderers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Runs {@link Capture} and {@link Follow}, which meet through the thread. */
public final class Recorder {
  private static final int MAX_KEEP = 1000;

  @SuppressWarnings("ThreadLocalUsage") // Each application has its own.
  private final ThreadLocal<@Nullable Frame> current = new ThreadLocal<>();

  private final CapturedCalls calls;
  private final Renderers renderers;

  public Recorder(CapturedCalls calls, Renderers renderers) {
    this.calls = calls;
    this.renderers = renderers;
  }

  public Decorator<Capture> capture() {
    return new Capturing();
  }

  public Decorator<Follow> follow() {
    return new Following();
  }

  private final class Capturing implements Decorator<Capture> {
    private static Privacy privacy(Capture options) {
      return new Privacy(options.mask(), options.arguments(), options.result());
    }

    @Override
    public void check(Capture options) {
      if (options.keep() < 1 || options.keep() > MAX_KEEP) {
        throw new IllegalArgumentException(
            "keep must be from 1 to %d, not %d.".formatted(MAX_KEEP, options.keep()));
      }
      Durations.parse("slower-than", options.slowerThan());
      CallText.check(options.mask());
    }

    @Override
    public boolean weakens(Capture before, Capture after) {
      return privacy(before).isLoosenedBy(privacy(after));
    }

    @Override
    public Layer decorate(Capture options, DecoratedMethod method) {
      CapturedCalls.LayerBuffer buffer = calls.new LayerBuffer(options.keep());
      method.whenOn(buffer::open);
      method.whenOff(buffer::close);
      method.report("kept", buffer::size);
      long slow =
          Durations.parse("slower-than", options.slowerThan()).map(Duration::toNanos).orElse(0L);
      return new RecordingLayer(
          current,
          method,
          privacy(options),
          renderers,
          new RecordingLayer.KeepRule(buffer, slow, options.failuresOnly()));
    }
  }

  private final class Following implements Decorator<Follow> {
    private static Privacy privacy(Follow options) {
      return new Privacy(options.mask(), options.arguments(), options.result());
    }

    @Override
    public void check(Follow options) {
      CallText.check(options.mask());
    }

    @Override
    public boolean weakens(Follow before, Follow after) {
      return privacy(before).isLoosenedBy(privacy(after));
    }

    @Override
    public Layer decorate(Follow options, DecoratedMethod method) {
      return new RecordingLayer(current, method, privacy(options), renderers, null);
    }
  }
}
