package dev.garnish.demo.own;

import dev.garnish.Decorator;
import dev.garnish.Layer;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.util.HtmlUtils;

/** Decorators as lambdas. The outer one runs once for each use, the inner one on each call. */
@Configuration(proxyBeanMethods = false)
class TextDecorators {

  @Bean
  Decorator<Tag> tag() {
    return (options, method) -> {
      String name = options.value();
      return call -> call.map(text -> "<" + name + ">" + text + "</" + name + ">");
    };
  }

  @Bean
  Decorator<Escape> escape() {
    return (options, method) -> call -> call.map(text -> HtmlUtils.htmlEscape("" + text, "UTF-8"));
  }

  @Bean
  Decorator<Stars> stars() {
    return (options, method) -> frame("*".repeat(30));
  }

  @Bean
  Decorator<Percents> percents() {
    return (options, method) -> frame("%".repeat(30));
  }

  @Bean
  Decorator<Numbered> numbered() {
    return (options, method) -> {
      AtomicLong count = new AtomicLong();
      method.report("count", count::get);
      return call -> call.map(text -> count.incrementAndGet() + ". " + text);
    };
  }

  @Bean
  Decorator<Twice> twice() {
    return (options, method) ->
        call -> call.map(first -> call.map(second -> first + "\n" + second));
  }

  private static Layer frame(String line) {
    return call -> call.map(text -> line + "\n" + text + "\n" + line);
  }
}
