package dev.garnish.demo.classes;

import dev.garnish.annotation.Route;
import java.util.UUID;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.context.annotation.Scope;
import org.springframework.stereotype.Component;

/** Python needs a decorator for a singleton. In Spring it is the default scope. */
@Component
class Identities {
  private final ObjectProvider<Single> singleton;
  private final ObjectProvider<Fresh> prototype;

  @Component
  static final class Single {
    private final UUID id = UUID.randomUUID();
  }

  @Component
  @Scope(ConfigurableBeanFactory.SCOPE_PROTOTYPE)
  static final class Fresh {
    private final UUID id = UUID.randomUUID();
  }

  record Ids(UUID singleton, UUID prototype) {}

  Identities(ObjectProvider<Single> singleton, ObjectProvider<Fresh> prototype) {
    this.singleton = singleton;
    this.prototype = prototype;
  }

  @Route("/singleton")
  Ids ids() {
    return new Ids(singleton.getObject().id, prototype.getObject().id);
  }
}
