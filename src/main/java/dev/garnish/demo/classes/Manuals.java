package dev.garnish.demo.classes;

import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.DeclareParents;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A class decorator that adds a method. That is an introduction, which AspectJ already offers. */
@Aspect
@Component
class Manuals {

  @DeclareParents(value = "dev.garnish.demo.classes.Thermostat", defaultImpl = Manual.class)
  public static @Nullable Documented introduced;

  /** What the bean gains. */
  public interface Documented {
    String manual();
  }

  /** Its implementation. */
  public static final class Manual implements Documented {
    @Override
    public String manual() {
      return "Set it from 5 to 30 degrees Celsius.";
    }
  }
}
