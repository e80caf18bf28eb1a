package dev.garnish.demo.quote;

/** The supplier gave no answer. */
final class SupplierDown extends RuntimeException {
  private static final long serialVersionUID = 1L;

  SupplierDown() {
    super("The supplier did not answer.");
  }
}
