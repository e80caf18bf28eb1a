package dev.garnish.bench;

import static java.lang.annotation.RetentionPolicy.RUNTIME;

import dev.garnish.Decoration;
import dev.garnish.Decorator;
import dev.garnish.engine.LayerView;
import dev.garnish.engine.Registry;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import org.springframework.context.annotation.Bean;

/** Three decorators that do nothing, each with a layer class of its own as real ones have. */
class PassThrough {

  @Decoration
  @Repeatable(Firsts.class)
  @Retention(RUNTIME)
  @interface First {}

  @Retention(RUNTIME)
  @interface Firsts {
    First[] value();
  }

  @Decoration
  @Retention(RUNTIME)
  @interface Second {}

  @Decoration
  @Retention(RUNTIME)
  @interface Third {}

  /** Wears them. Without Garnish, its annotations are for aspects to find. */
  static class Target {

    @First
    @Second
    @Third
    public int three(int n) {
      return n + 1;
    }
  }

  @Bean
  Decorator<First> first() {
    return (options, method) -> call -> call.proceed();
  }

  @Bean
  Decorator<Second> second() {
    return (options, method) -> call -> call.proceed();
  }

  @Bean
  Decorator<Third> third() {
    return (options, method) -> call -> call.proceed();
  }

  static void expectLayersOn(int count, String method, Fixture.Side side) {
    long on =
        side.bean(Registry.class).methods().stream()
            .filter(view -> view.method().endsWith("#" + method))
            .flatMap(view -> view.decorators().stream())
            .filter(LayerView::enabled)
            .count();
    Fixture.Side.expect(on == count, count + " layers, not " + on);
  }
}
