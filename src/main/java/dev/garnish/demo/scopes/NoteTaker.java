package dev.garnish.demo.scopes;

import dev.garnish.DecoratedMethod;
import dev.garnish.Decorator;
import dev.garnish.Layer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Runs {@link Note}. */
@Component
final class NoteTaker implements Decorator<Note> {

  @Override
  public Layer decorate(Note options, DecoratedMethod method) {
    Logger log = LoggerFactory.getLogger(method.type());
    String note = options.value();
    return call ->
        call.observe((result, failure, nanos) -> log.info("{}: {}", method.name(), note));
  }
}
