package dev.garnish.scan;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;

/** Reads the bytecode of the application's classes. */
final class ClassFiles {
  private ClassFiles() {}

  /**
   * Does nothing if the class has no file.
   *
   * @param near a class with the same loader
   * @param name as in {@code com/acme/Shop}
   * @param flags those of {@link ClassReader#accept(ClassVisitor, int)}
   * @param sought what the visitor looks for, to name in a failure
   */
  static void visit(Class<?> near, String name, ClassVisitor visitor, int flags, String sought) {
    try (InputStream bytes = near.getResourceAsStream("/" + name + ".class")) {
      if (bytes != null) {
        new ClassReader(bytes).accept(visitor, flags);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + name + " to look for " + sought, e);
    }
  }
}
