package dev.garnish.proxy;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Finds an application again from a serialized bean. Spring's own link, the bean factory's
 * serialization id, is gone by the time Tomcat saves its sessions.
 *
 * @param name the same after a restart
 * @param run tells apart two applications of one name in one JVM
 */
record ApplicationLink(String name, String run) implements Serializable {
  private static final Deque<Running> NEWEST_FIRST = new ConcurrentLinkedDeque<>();

  private record Running(
      ApplicationLink link, WeakReference<ConfigurableListableBeanFactory> beans) {}

  static ApplicationLink open(ConfigurableListableBeanFactory beans) {
    String name =
        beans instanceof DefaultListableBeanFactory factory ? factory.getSerializationId() : null;
    ApplicationLink link =
        new ApplicationLink(
            String.valueOf(name), System.identityHashCode(beans) + "-" + System.nanoTime());
    NEWEST_FIRST.addFirst(new Running(link, new WeakReference<>(beans)));
    return link;
  }

  void close() {
    NEWEST_FIRST.removeIf(running -> running.link.equals(this));
  }

  /** Of the application that wrote the bean if it still runs, else of its successor. */
  ConfigurableListableBeanFactory beans() {
    return Stream.concat(
            NEWEST_FIRST.stream().filter(running -> running.link.equals(this)),
            NEWEST_FIRST.stream().filter(running -> running.link.name.equals(name)))
        .map(running -> running.beans.get())
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "A decorated bean of the application '"
                        + name
                        + "' cannot be restored: no application of that name is running."));
  }
}
