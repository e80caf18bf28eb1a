package dev.garnish.demo.tutorial;

import dev.garnish.annotation.Route;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.springframework.stereotype.Component;

@Component
class Closure {
  private final IntSupplier next = counter();

  static IntSupplier counter() {
    AtomicInteger count = new AtomicInteger();
    return () -> count.incrementAndGet();
  }

  @Route("/tutorial/next")
  String next() {
    return next.getAsInt() + "\n";
  }
}
