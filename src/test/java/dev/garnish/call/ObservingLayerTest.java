package dev.garnish.call;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.garnish.CallRefusedException;
import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import dev.garnish.annotation.Guard;
import dev.garnish.testing.App;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;

class ObservingLayerTest {
  @Decoration(kind = Decoration.Kind.OBSERVER)
  @Retention(RUNTIME)
  @interface Heard {}

  static final class Listener {
    final List<Object> outcomes = new ArrayList<>();

    @Bean
    Decorator<Heard> heard() {
      return (options, method) ->
          new Layer.Observing(
              (result, failure, nanos) -> {
                outcomes.add(failure == null ? result : failure.getClass());
                if ("fatal".equals(result)) {
                  throw new AssertionError();
                }
              });
    }
  }

  @Heard
  static class Work {
    @Guard("#text != 'refused'")
    public String echo(String text) {
      return text;
    }

    public int fail(IOException failure) throws IOException {
      throw failure;
    }

    public CompletableFuture<String> later(CompletableFuture<String> future) {
      return future;
    }
  }

  private final App app = App.plain(Listener.class, Work.class).start();
  private final Work work = app.bean(Work.class);
  private final List<Object> outcomes = app.bean(Listener.class).outcomes;

  @AfterEach
  void stop() {
    app.close();
  }

  @Test
  void itHearsOfValuesAndOfFailuresInTheMethodOrTheLayersBeneath() {
    IOException failure = new IOException();

    assertThat(work.echo("a")).isEqualTo("a");
    assertThatThrownBy(() -> work.fail(failure)).isSameAs(failure);
    assertThatThrownBy(() -> work.echo("refused")).isInstanceOf(CallRefusedException.class);

    assertThat(outcomes).containsExactly("a", IOException.class, CallRefusedException.class);
  }

  @Test
  void itHearsOfAFutureWhenThatCompletes() {
    CompletableFuture<String> future = new CompletableFuture<>();
    work.later(future);
    assertThat(outcomes).isEmpty();

    future.complete("a");
    assertThat(outcomes).containsExactly("a");
  }

  @Test
  void whatItThrowsIsReportedAndChangesNoCall() {
    assertThat(work.echo("fatal")).isEqualTo("fatal");

    assertThat(app.warnings())
        .singleElement()
        .asString()
        .contains("failed with java.lang.AssertionError");
  }
}
